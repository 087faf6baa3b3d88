import type { Context } from '../schema/builder.js';
import type { Visitor } from './access/authenticator.js';
import type { RequestHead } from './access/head.js';
import type { Claim } from './limits/body-budget.js';
import type { Trace } from './monitor.js';
import type { EarlierRun, Meter } from './operations/meter.js';

/** One admitted request: over HTTP, or one operation on a WebSocket. */
export interface Session {
  readonly visitor: Visitor;
  /** Holds the credentials, which a stream checks again. */
  readonly head: RequestHead;
  readonly trace: Trace;
  readonly claim: Claim;
  readonly earlier?: EarlierRun;
}

export interface SessionContext extends Context {
  readonly session: Session;
  readonly meter?: Meter;
}
