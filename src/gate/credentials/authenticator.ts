import { LRUCache } from 'lru-cache';
import { type Caller, type Directory, OWNER, TOKEN_PREFIX } from '../../directory/index.js';
import { RolebookError } from '../../model/errors.js';
import type { MaybePromise } from '../../model/maybe-promise.js';
import { Refusal } from '../refusal.js';
import type { RequestHead } from '../request-head.js';
import type { JwtVerifier } from './jwt.js';
import { unauthenticated } from './unauthenticated.js';

/** How long a check is cached. It is short, so that a revoked token or a leaver is refused within a second. */
const CHECK_MILLISECONDS = 400;
const CACHED_CHARACTERS = 4_000_000;
const PROXY_HEADERS = [
  ...['for', 'host', 'proto', 'port', 'server'].map((part) => `x-forwarded-${part}`),
  ...['forwarded', 'via', 'x-real-ip', 'x-client-ip', 'true-client-ip', 'cf-connecting-ip'],
];

/** An authenticated caller. */
export interface Principal {
  readonly caller: Caller;
  /** Requests with the same key share one rate limit and one limit on open streams. */
  readonly key: string;
}

/** Finds out who is calling. */
export interface Authenticator {
  /** Throws, or rejects with, a refusal. */
  identify(head: RequestHead): MaybePromise<Principal>;
  /** Whether callers need a token or JWT. */
  needsCredentials(): Promise<boolean>;
}

/** When a check of credentials has to be repeated, on the clock of `performance.now`. */
export type Expiry = { until: number };

interface CachedCheck extends Expiry {
  outcome: MaybePromise<Principal>;
}

/** Authenticates by Rolebook's tokens and by JWTs. Recently checked credentials are answered synchronously. */
export class BearerAuthenticator implements Authenticator {
  readonly #checks = new LRUCache<string, CachedCheck>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (_, credential) => credential.length + 300,
  });
  #guarded: boolean;

  constructor(
    private readonly directory: Directory,
    private readonly jwts?: JwtVerifier,
    /** If false, anyone may use the store until it has its first token. */
    neverOpen = jwts !== undefined,
  ) {
    this.#guarded = neverOpen;
  }

  /** A store never becomes open again, so a positive answer is kept. */
  async needsCredentials(): Promise<boolean> {
    if (!this.#guarded && (await this.directory.needsCredentials())) this.#guarded = true;
    return this.#guarded;
  }

  identify({ headers }: RequestHead): MaybePromise<Principal> {
    const credential = /^bearer +(\S+) *$/i.exec(headers.get('authorization') ?? '')?.[1];
    if (credential?.startsWith(TOKEN_PREFIX)) return this.#cached(credential, () => this.#checkToken(credential));
    const { jwts } = this;
    if (credential && jwts) return this.#cached(credential, (expiry) => this.#checkJwt(jwts, credential, expiry));
    if (this.#guarded) throw credentialsRequired(credential);
    if (PROXY_HEADERS.some((name) => typeof headers.get(name) === 'string')) return this.#refuseProxy(credential);
    return this.#cached('', async () => {
      if (await this.needsCredentials()) throw credentialsRequired(credential);
      return { caller: OWNER, key: 'open' };
    });
  }

  /** Only successes are cached, so a new token works at once, and bad ones cannot evict good ones. */
  #cached(credential: string, verify: (expiry: Expiry) => Promise<Principal>): MaybePromise<Principal> {
    const now = performance.now();
    const known = this.#checks.get(credential);
    if (known && now < known.until) return known.outcome;
    const expiry = { until: now + CHECK_MILLISECONDS };
    const pending = verify(expiry);
    const check: CachedCheck = Object.assign(expiry, { outcome: pending });
    this.#checks.set(credential, check);
    pending.then(
      (principal) => {
        check.outcome = principal;
      },
      () => this.#checks.delete(credential),
    );
    return pending;
  }

  async #checkToken(token: string): Promise<Principal> {
    const caller = await this.directory.callerOfToken(token);
    if (!caller) throw unauthenticated('The token is unknown, revoked or expired.', 'invalid_token');
    this.#guarded = true;
    await this.#admit(caller);
    return { caller, key: `token ${caller.name}` };
  }

  async #checkJwt(jwts: JwtVerifier, jwt: string, expiry: Expiry): Promise<Principal> {
    const { caller, expiresAt } = await jwts.verify(jwt);
    expiry.until = Math.min(expiry.until, performance.now() + expiresAt - Date.now());
    await this.#admit(caller);
    return { caller, key: `jwt ${caller.name}` };
  }

  async #admit(caller: Caller): Promise<void> {
    await this.directory.admit(caller).catch((error) => {
      const isRefused = error instanceof RolebookError && error.code === 'UNAUTHENTICATED';
      throw isRefused ? unauthenticated(error.message, 'invalid_token') : error;
    });
  }

  async #refuseProxy(credential: string | undefined): Promise<never> {
    if (await this.needsCredentials()) throw credentialsRequired(credential);
    const message =
      'This server is open to anyone who reaches it, so it refuses requests that come through a proxy. Make a token with "rolebook token create", or configure JWTs.';
    throw new Refusal(403, { code: 'FORBIDDEN', message });
  }
}

function credentialsRequired(credential: string | undefined): Error {
  return credential === undefined
    ? unauthenticated('This server needs a token.')
    : unauthenticated('That is not a Rolebook token, and this server is not set up for JWTs.', 'invalid_token');
}
