import type { Directory } from '../directory/directory.js';
import { BodyBudget } from './body-budget.js';
import { type Authentication, Authenticator, type Visitor } from './credentials/authenticator.js';
import { type JwtOptions, JwtVerifier } from './credentials/jwt.js';
import { type SiteOptions, Sites } from './cross-site-guard.js';
import type { Logger } from './logger.js';
import { Rates } from './rates.js';
import type { RequestHead } from './request-head.js';

export interface GateOptions extends SiteOptions {
  readonly jwt?: JwtOptions;
  /** In place of the store's tokens and `jwt`. */
  readonly authenticator?: Authentication;
}

/** The guards that stand before a body is read. They see only the method and headers, so every transport calls them. */
export class Gate {
  readonly sites: Sites;
  readonly authenticator: Authentication;
  readonly bodies: BodyBudget;
  readonly #rates: Rates;

  constructor({ tokens, limits }: Directory, logger: Logger, options: GateOptions) {
    this.sites = new Sites(options);
    this.authenticator =
      options.authenticator ?? new Authenticator(tokens, options.jwt && new JwtVerifier(options.jwt, logger));
    this.bodies = new BodyBudget(limits);
    this.#rates = new Rates(limits.requestsPerMinute);
  }

  /** Finds the caller, and counts the request against their rate. Throws, or rejects with, a refusal. */
  admit(head: RequestHead): Visitor | Promise<Visitor> {
    const visitor = this.authenticator.identify(head);
    return visitor instanceof Promise ? visitor.then((found) => this.counted(found)) : this.counted(visitor);
  }

  /** Counts a request against the caller's rate, or throws a refusal. */
  counted(visitor: Visitor): Visitor {
    this.#rates.count(visitor.key);
    return visitor;
  }
}
