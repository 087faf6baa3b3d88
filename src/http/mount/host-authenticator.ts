import type { IncomingMessage } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import type { Caller } from '../../directory/index.js';
import type { Authentication, Identified } from '../../gate/credentials/authenticator.js';
import { Refusal } from '../../gate/refusal.js';
import type { RequestHead } from '../../gate/request-head.js';
import { RolebookError } from '../../model/errors.js';
import { hostRequestOf } from './host-request.js';

/** A stream's request is put to the host again once the last answer is this old. */
const ANSWER_MILLISECONDS = 1000;

interface Asked {
  /** On the clock of `performance.now`. */
  until: number;
  answer?: Promise<Identified>;
  first?: Caller;
}

/** Leaves it to the program that mounts the handler to say who is calling. */
export class HostAuthenticator implements Authentication {
  readonly #asked = new WeakMap<IncomingMessage, Asked>();

  constructor(private readonly callerOf: (request: IncomingMessage) => Promise<Caller | undefined>) {}

  async isGuarded(): Promise<boolean> {
    return false;
  }

  identify({ headers, message }: RequestHead): Promise<Identified> {
    // A mounted handler gets only Node's requests.
    const request = hostRequestOf(message as IncomingMessage);
    const authorization = headers.get('authorization') ?? undefined;
    // A browser sends a WebSocket's credentials in the first message. The host finds them where it always looks.
    if (authorization !== undefined && authorization !== request.headers.authorization) {
      request.headers.authorization = authorization;
      this.#asked.delete(request);
    }
    const asked = this.#asked.get(request) ?? { until: 0 };
    this.#asked.set(request, asked);
    if (asked.answer && performance.now() < asked.until) return asked.answer;
    asked.until = Infinity;
    asked.answer = this.#ask(request, asked).finally(() => {
      asked.until = performance.now() + ANSWER_MILLISECONDS;
    });
    return asked.answer;
  }

  async #ask(request: IncomingMessage, asked: Asked): Promise<Identified> {
    const caller = await this.callerOf(request).catch((error) => {
      if (!(error instanceof RolebookError)) throw error;
      // An idle stream ends only at UNAUTHENTICATED.
      if (error.code === 'FORBIDDEN') throw asked.first ? rightsChanged() : new Refusal(403, error);
      throw error.code === 'UNAUTHENTICATED' ? new Refusal(401, error) : error;
    });
    if (!caller)
      throw new Refusal(401, { code: 'UNAUTHENTICATED', message: 'The request has no valid credentials. Sign in.' });
    asked.first ??= caller;
    // A subscription keeps the rights that it began with.
    if (!isDeepStrictEqual(caller, asked.first)) throw rightsChanged();
    return { caller, key: JSON.stringify(caller.name ?? caller.user ?? [caller.scope]) };
  }
}

function rightsChanged(): Error {
  return new Refusal(401, { code: 'UNAUTHENTICATED', message: "The caller's rights have changed. Connect again." });
}
