import { LRUCache } from 'lru-cache';
import type { Caller, Directory } from '../../directory/index.js';
import { OWNER, TOKEN_PREFIX } from '../../directory/index.js';
import { Refusal } from '../refusal.js';
import type { RequestHead } from '../request-head.js';
import type { JwtVerifier } from './jwt.js';
import { unauthenticated } from './unauthenticated.js';

/** With the streams' own checks, this keeps a change to a token within a second. */
const TOKEN_MILLISECONDS = 500;
const JWT_MILLISECONDS = 5000;
const CACHED_CHARACTERS = 4_000_000;
const PROXY_HEADERS = [
  ...['for', 'host', 'proto', 'port', 'server'].map((part) => `x-forwarded-${part}`),
  ...['forwarded', 'via', 'x-real-ip', 'x-client-ip', 'true-client-ip', 'cf-connecting-ip'],
];

/** A caller whose credentials were good a moment ago. */
export interface Identified {
  readonly caller: Caller;
  /** The same for all requests that share one rate, and one number of streams. */
  readonly key: string;
}

/** Finds out who is calling. */
export interface Authentication {
  /** Throws, or rejects with, a refusal. */
  identify(head: RequestHead): Identified | Promise<Identified>;
  /** Whether callers need a token or JWT. */
  isGuarded(): Promise<boolean>;
}

interface Check {
  /** On the clock of `performance.now`. */
  until: number;
  outcome: Identified | Promise<Identified>;
}

/** Goes by tokens and JWTs. It answers at once for credentials that were checked a moment ago. */
export class Authenticator implements Authentication {
  readonly #checks = new LRUCache<string, Check>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (_, credential) => credential.length + 300,
  });
  #guarded: boolean;

  constructor(
    private readonly directory: Directory,
    private readonly jwts?: JwtVerifier,
    /** Otherwise a store is open until it has a token. */
    neverOpen = jwts !== undefined,
  ) {
    this.#guarded = neverOpen;
  }

  /** Once it is, it always will be. */
  async isGuarded(): Promise<boolean> {
    if (!this.#guarded && (await this.directory.needsCredentials())) this.#guarded = true;
    return this.#guarded;
  }

  identify({ headers }: RequestHead): Identified | Promise<Identified> {
    const credential = /^bearer +(\S+) *$/i.exec(headers.get('authorization') ?? '')?.[1];
    if (credential?.startsWith(TOKEN_PREFIX)) return this.#cached(credential, () => this.#checkToken(credential));
    const { jwts } = this;
    if (credential && jwts) return this.#cached(credential, (check) => checkJwt(jwts, credential, check));
    if (this.#guarded) throw missing(credential);
    if (PROXY_HEADERS.some((name) => typeof headers.get(name) === 'string')) return this.#refuseProxy(credential);
    return this.#cached('', async () => {
      if (await this.isGuarded()) throw missing(credential);
      return { caller: OWNER, key: 'open' };
    });
  }

  /** Refusals are not kept, so a new token works at once, and bad ones cannot crowd out good ones. */
  #cached(
    credential: string,
    find: (check: Pick<Check, 'until'>) => Promise<Identified>,
  ): Identified | Promise<Identified> {
    const now = performance.now();
    const known = this.#checks.get(credential);
    if (known && now < known.until) return known.outcome;
    const term = { until: now + TOKEN_MILLISECONDS };
    const pending = find(term);
    const check: Check = Object.assign(term, { outcome: pending });
    this.#checks.set(credential, check);
    pending.then(
      (identified) => {
        check.outcome = identified;
      },
      () => this.#checks.delete(credential),
    );
    return pending;
  }

  async #checkToken(token: string): Promise<Identified> {
    const caller = await this.directory.callerOfToken(token);
    if (!caller) throw unauthenticated('The token is unknown, revoked or expired.', 'invalid_token');
    this.#guarded = true;
    return { caller, key: `token ${caller.name}` };
  }

  async #refuseProxy(credential: string | undefined): Promise<never> {
    if (await this.isGuarded()) throw missing(credential);
    const message =
      'This server is open to anyone who reaches it, so it refuses requests that come through a proxy. Make a token with "rolebook token create", or configure JWTs.';
    throw new Refusal(403, { code: 'FORBIDDEN', message });
  }
}

async function checkJwt(jwts: JwtVerifier, jwt: string, check: Pick<Check, 'until'>): Promise<Identified> {
  const { caller, expiresAt } = await jwts.verify(jwt);
  check.until = performance.now() + Math.min(JWT_MILLISECONDS, expiresAt - Date.now());
  return { caller, key: `jwt ${caller.name}` };
}

function missing(credential: string | undefined): Error {
  return credential === undefined
    ? unauthenticated('This server needs a token.')
    : unauthenticated('That is not a Rolebook token, and this server is not set up for JWTs.', 'invalid_token');
}
