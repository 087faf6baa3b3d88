import type { IncomingMessage } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import type { Caller } from '../../directory/index.js';
import type { Authenticator, Expiry, Principal } from '../../gate/credentials/authenticator.js';
import { Refusal } from '../../gate/refusal.js';
import type { RequestHead } from '../../gate/request-head.js';
import { RolebookError } from '../../model/errors.js';
import { getOrAdd } from '../../model/get-or-add.js';
import type { NormalizedRequest } from './host-request.js';

/** The host is asked again about a stream's caller once its last answer is this old. */
const ANSWER_MILLISECONDS = 1000;

interface HostCheck extends Expiry {
  /** The host's latest answer. */
  answer?: Promise<Principal>;
  /** The caller that the host named when the request arrived. */
  first?: Caller;
}

/** Leaves it to the program that mounts the handler to say who is calling. */
export class HostAuthenticator implements Authenticator {
  readonly #checks = new WeakMap<IncomingMessage, HostCheck>();

  constructor(private readonly callerOf: (request: IncomingMessage) => Promise<Caller | undefined>) {}

  async needsCredentials(): Promise<boolean> {
    return false;
  }

  identify({ headers, message }: RequestHead): Promise<Principal> {
    // `Mount` normalizes every request that gets here.
    const request = (message as NormalizedRequest).hostRequest;
    const authorization = headers.get('authorization') ?? undefined;
    // A browser sends a WebSocket's credentials in the first message. Put them in the header, where the host looks.
    if (authorization !== undefined && authorization !== request.headers.authorization) {
      request.headers.authorization = authorization;
      this.#checks.delete(request);
    }
    const check = getOrAdd(this.#checks, request, (): HostCheck => ({ until: 0 }));
    if (check.answer && performance.now() < check.until) return check.answer;
    check.until = Infinity;
    check.answer = this.#ask(request, check).finally(() => {
      check.until = performance.now() + ANSWER_MILLISECONDS;
    });
    return check.answer;
  }

  async #ask(request: IncomingMessage, check: HostCheck): Promise<Principal> {
    const caller = await this.callerOf(request).catch((error) => {
      if (!(error instanceof RolebookError)) throw error;
      // Only UNAUTHENTICATED closes an idle stream, so a caller who has lost access gets that code.
      if (error.code === 'FORBIDDEN') throw check.first ? rightsChanged() : new Refusal(403, error);
      throw error.code === 'UNAUTHENTICATED' ? new Refusal(401, error) : error;
    });
    if (!caller)
      throw new Refusal(401, { code: 'UNAUTHENTICATED', message: 'The request has no valid credentials. Sign in.' });
    check.first ??= caller;
    // A subscription would keep the rights that it began with, so it has to end when they change.
    if (!isDeepStrictEqual(caller, check.first)) throw rightsChanged();
    return { caller, key: JSON.stringify(caller.name ?? caller.user ?? [caller.scope]) };
  }
}

function rightsChanged(): Error {
  return new Refusal(401, { code: 'UNAUTHENTICATED', message: "The caller's rights have changed. Connect again." });
}
