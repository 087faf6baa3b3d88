import type { Scope } from '../../model/scope.js';
import type { OneOf } from './inputs.js';

/**
 * Who is calling. You have checked their credentials.
 *
 * @example
 * const caller: Caller = { scope: 'write', name: 'ada', user: { id: ada.id } };
 */
export interface Caller {
  readonly scope: Scope;
  /** The change log records it. Callers of one name share a rate limit. */
  readonly name?: string;
  /**
   * The caller's own user, by `id` or by the field `subject`. Without a policy, they then change only that user. Leave
   * it out if there is none. `undefined` is refused, so that a failed lookup cannot grant the right to change everyone.
   */
  readonly user?: OneOf<{ id: string; subject: string }>;
}
