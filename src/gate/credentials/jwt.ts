import { setTimeout } from 'node:timers/promises';
import {
  createRemoteJWKSet,
  customFetch,
  decodeJwt,
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  jwtVerify,
} from 'jose';
import type { Caller } from '../../directory/index.js';
import { describeFault, type Logger } from '../logger.js';
import { Refusal } from '../refusal.js';
import { unauthenticated } from './unauthenticated.js';

/** Matches a JWT whose claim equals the value, or is a list that contains it. */
export interface ClaimRule {
  readonly claim: string;
  readonly value: string;
}

export interface JwtOptions {
  readonly jwksUrl: string;
  readonly issuer: string;
  readonly audience: string;
  /** Any of these makes the caller an admin. */
  readonly admin?: readonly ClaimRule[];
  /** Any of these lets the caller change everyone. */
  readonly write?: readonly ClaimRule[];
}

/** Unknown key ids make us ask the provider no more often than this. */
const COOLDOWN_MILLISECONDS = 1000;
/** The provider's clock may be this far ahead. Expiry gets no such grace. */
const SKEW_SECONDS = 30;

/** Checks JWTs against the keys that an identity provider publishes. */
export class JwtVerifier {
  #fetchedAt = -Infinity;
  readonly #keys: ReturnType<typeof createRemoteJWKSet>;

  constructor(
    private readonly options: JwtOptions,
    private readonly logger: Logger,
  ) {
    this.#keys = createRemoteJWKSet(new URL(options.jwksUrl), {
      cooldownDuration: COOLDOWN_MILLISECONDS,
      // jose applies its cooldown only after a successful fetch. This delay also spaces out the ones that fail.
      [customFetch]: async (url, init) => {
        await setTimeout(Math.max(0, this.#fetchedAt + COOLDOWN_MILLISECONDS - performance.now()));
        this.#fetchedAt = performance.now();
        return fetch(url, init);
      },
    });
  }

  /** `expiresAt` is in milliseconds since 1970. */
  async verify(jwt: string): Promise<{ caller: Caller; expiresAt: number }> {
    const { issuer, audience } = this.options;
    try {
      const { exp, sub } = decodeJwt(jwt);
      if (typeof exp !== 'number') throw invalid('it has no "exp" claim');
      if (exp * 1000 <= Date.now()) throw invalid('it has expired');
      if (typeof sub !== 'string' || sub === '') throw invalid('it has no "sub" claim');
      const { payload } = await jwtVerify(jwt, this.#keyFor, { issuer, audience, clockTolerance: SKEW_SECONDS });
      return { caller: this.#callerOf(sub, payload), expiresAt: exp * 1000 };
    } catch (error) {
      if (error instanceof errors.JWTClaimValidationFailed) throw invalid(`its "${error.claim}" claim is not accepted`);
      if (error instanceof errors.JOSEError) throw invalid('it is not signed with a key of the identity provider');
      throw error;
    }
  }

  readonly #keyFor: JWTVerifyGetKey = async (header, token) => {
    try {
      const { coolingDown } = this.#keys;
      return await this.#keys(header, token).catch(async (error) => {
        if (!(coolingDown && error instanceof errors.JWKSNoMatchingKey)) throw error;
        // The key may be newer than our copy of the set.
        await setTimeout(COOLDOWN_MILLISECONDS + 10);
        return this.#keys(header, token);
      });
    } catch (error) {
      const tokenFaults = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
      if (tokenFaults.some((kind) => error instanceof kind)) throw error;
      this.logger.error({ fault: describeFault(error) }, "Cannot fetch the identity provider's keys");
      const message = "The server cannot fetch the identity provider's keys to check the JWT. Try again later.";
      throw new Refusal(503, { code: 'IDENTITY_PROVIDER_UNAVAILABLE', message }, { 'retry-after': '1' });
    }
  };

  #callerOf(subject: string, claims: JWTPayload): Caller {
    const meets = (rules: readonly ClaimRule[] = []): boolean =>
      rules.some(({ claim, value }) => claimMatches(claimAt(claims, claim), value, claim));
    const isAdmin = meets(this.options.admin);
    const confined = !isAdmin && !meets(this.options.write);
    return { name: subject, scope: isAdmin ? 'admin' : 'write', user: { subject }, confined };
  }
}

function invalid(fault: string): Error {
  return unauthenticated(`The JWT is refused: ${fault}.`, 'invalid_token');
}

/** Dots lead into nested claims. A claim's own name may hold dots too, as `https://example.org/roles` does. */
function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || claims === null) return undefined;
  for (const [name, value] of Object.entries(claims)) {
    if (name === path) return value;
    const nested = path.startsWith(`${name}.`) ? claimAt(value, path.slice(name.length + 1)) : undefined;
    if (nested !== undefined) return nested;
  }
  return undefined;
}

function claimMatches(found: unknown, value: string, claim: string): boolean {
  if (Array.isArray(found)) return found.includes(value);
  // Only scopes are lists of words. A group "not admin" must not pass for "admin".
  if (typeof found === 'string' && /(^|\.)(scope|scp)$/.test(claim)) return found.split(' ').includes(value);
  return ['string', 'number', 'boolean'].includes(typeof found) && String(found) === value;
}
