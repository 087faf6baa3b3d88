import { setTimeout } from 'node:timers/promises';
import {
  createRemoteJWKSet,
  customFetch,
  decodeJwt,
  decodeProtectedHeader,
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  jwtVerify,
} from 'jose';
import { LRUCache } from 'lru-cache';
import type { Caller } from '../../directory/index.js';
import { describeFault, type Logger } from '../logger.js';
import { Refusal } from '../refusal.js';
import { type ClaimRule, claimAt, lacksGroups, meetsAny } from './claims.js';
import { unauthenticated } from './unauthenticated.js';

export interface JwtOptions {
  readonly jwksUrl: string;
  readonly issuer: string;
  readonly audience: string;
  /** The claim that says who the caller is. Default: `sub`. */
  readonly userClaim?: string;
  /** What of a user that claim is: `subject` (the default), `name`, or `key:SOURCE` for their key from that source. */
  readonly match?: string;
  /** Any of these makes the caller an admin. */
  readonly admin?: readonly ClaimRule[];
  /** Any of these makes the caller a maintainer. */
  readonly write?: readonly ClaimRule[];
}

/** Unknown key ids make us ask the provider no more often than this. */
const COOLDOWN_MILLISECONDS = 1000;
/** The provider's clock may be this far ahead. Expiry gets no such grace. */
const SKEW_SECONDS = 30;
/** A signature is checked again after this long, in case its key was withdrawn. */
const VERIFIED_MILLISECONDS = 5000;
const MOST_REDIRECTS = 5;
const LOGOUT_EVENT = 'http://schemas.openid.net/event/backchannel-logout';

interface VerifiedJwt {
  readonly caller: Caller;
  /** In milliseconds since 1970. */
  readonly expiresAt: number;
}

/** Checks JWTs against the keys that an identity provider publishes. */
export class JwtVerifier {
  #fetchedAt = -Infinity;
  #hasWarnedOfGroups = false;
  readonly #verified = new LRUCache<string, VerifiedJwt>({
    maxSize: 4_000_000,
    sizeCalculation: (_, jwt) => jwt.length + 300,
    ttl: VERIFIED_MILLISECONDS,
  });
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
        return fetchFollowingRedirects(url, init);
      },
    });
  }

  async verify(jwt: string): Promise<VerifiedJwt> {
    const known = this.#verified.get(jwt);
    if (known && Date.now() < known.expiresAt) return known;
    try {
      const claims = decodeJwt(jwt);
      const { userClaim = 'sub' } = this.options;
      const [{ exp }, identity] = [claims, identityIn(claims, userClaim)];
      if (typeof exp !== 'number') throw invalid('it has no "exp" claim');
      if (exp * 1000 <= Date.now()) throw invalid('it has expired');
      if (!identity) throw invalid(`it has no "${userClaim}" claim`);
      if (isLogoutToken(jwt, claims)) throw invalid('it announces a logout, and is no login');
      await this.#checkSignature(jwt, claims);
      const verified = { caller: this.#callerOf(identity, claims), expiresAt: exp * 1000 };
      this.#verified.set(jwt, verified);
      return verified;
    } catch (error) {
      if (error instanceof errors.JWTClaimValidationFailed) throw invalid(`its "${error.claim}" claim is not accepted`);
      if (error instanceof errors.JOSEError) throw invalid('it is not signed with a key of the identity provider');
      // jose's way to refuse a malformed header, or a key that is too weak for the algorithm.
      if (error instanceof TypeError) throw invalid('its header is malformed, or its key is too short to trust');
      throw error;
    }
  }

  async #checkSignature(jwt: string, claims: JWTPayload): Promise<void> {
    const { issuer, audience } = this.options;
    // Cognito's access tokens have no `aud`, and name the app in `client_id`.
    const namesClient = claims.aud === undefined && claims.client_id === audience;
    const options = { issuer, audience: namesClient ? undefined : audience, clockTolerance: SKEW_SECONDS };
    await jwtVerify(jwt, this.#keyFor, options).catch(async (error) => {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      // A JWT without a `kid` fits every key of its type.
      for await (const key of error) {
        const fault = await jwtVerify(jwt, key, options).then(
          () => undefined,
          (thrown: unknown) => thrown,
        );
        if (fault === undefined) return;
        if (fault instanceof errors.JWTClaimValidationFailed) throw fault;
      }
      throw error;
    });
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

  #callerOf(identity: string, claims: JWTPayload): Caller {
    const { admin = [], write = [], match = 'subject' } = this.options;
    if (
      !this.#hasWarnedOfGroups &&
      lacksGroups(claims) &&
      [...admin, ...write].some(({ claim }) => claim === 'groups')
    ) {
      this.#hasWarnedOfGroups = true;
      this.logger.warn(
        {},
        'A JWT leaves out its groups, since there are too many, so no rule on them applies to it. Use app roles',
      );
    }
    const isAdmin = meetsAny(claims, admin);
    const key = { source: match.slice('key:'.length), value: identity };
    const user = match === 'subject' ? { subject: identity } : match === 'name' ? { name: identity } : { key };
    return {
      name: identity,
      scope: isAdmin ? 'admin' : 'write',
      user,
      confined: !isAdmin && !meetsAny(claims, write),
    };
  }
}

/** A provider may send a staff number as a number. */
function identityIn(claims: JWTPayload, claim: string): string | undefined {
  const value = claimAt(claims, claim);
  return typeof value === 'string' || Number.isSafeInteger(value) ? String(value) : undefined;
}

/** OpenID Connect Back-Channel Logout, section 2.4. Not every provider sets the `typ`. */
function isLogoutToken(jwt: string, { events }: JWTPayload): boolean {
  const { typ } = decodeProtectedHeader(jwt);
  return /^(application\/)?(logout|secevent)\+jwt$/i.test(String(typ)) || Object.hasOwn(Object(events), LOGOUT_EVENT);
}

/** jose follows none. Keys must not come by plain HTTP unless their address said so, which it may only on loopback. */
async function fetchFollowingRedirects(first: string, init: RequestInit): Promise<Response> {
  const start = new URL(first);
  let url = start;
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url, init);
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    if (location === null || redirects >= MOST_REDIRECTS) return response;
    await response.body?.cancel();
    url = new URL(location, url);
    if (url.protocol !== 'https:' && (url.protocol !== start.protocol || url.hostname !== start.hostname))
      throw new Error('The address of the keys redirects to one without TLS');
  }
}

function invalid(fault: string): Error {
  return unauthenticated(`The JWT is refused: ${fault}.`, 'invalid_token');
}
