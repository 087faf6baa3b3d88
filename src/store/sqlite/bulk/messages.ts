import type { MessagePort } from 'node:worker_threads';

export interface ThreadData {
  readonly path: string;
  readonly port: MessagePort;
  /** Shared. It counts the requests that the thread has finished, and is `ENDED` once it is gone. */
  readonly finished: Int32Array;
}

export const ENDED: number = 2 ** 31 - 1;

export type Question =
  | readonly [method: 'rows' | 'values', text: string, parameters: readonly unknown[]]
  | readonly [method: 'tryToBegin' | 'commit'];

export interface Request {
  /** The parameters for each run of a statement, in order. They get no reply. */
  readonly writes: readonly (readonly [text: string, parameters: readonly (readonly unknown[])[]])[];
  readonly question?: Question;
}

export interface Reply {
  readonly answer?: unknown;
  /** Of this question, or of any write before it. */
  readonly failure?: { readonly message: string; readonly code?: string };
}
