import { RolebookError } from '../../model/errors.js';
import type { Key } from '../../model/item.js';

const MOST_NAMED = 10;

/** What stands in the way of an undo. It gathers several, so that one answer names them all. */
export class Conflicts {
  readonly #causes = new Map<Key, string[]>();

  /** `cause` is a clause, such as "users/ada was removed". Without one, another conflict is to blame. */
  add(key: Key, cause?: string): void {
    const causes = this.#causes.get(key) ?? [];
    this.#causes.set(key, cause === undefined || causes.includes(cause) ? causes : [...causes, cause]);
  }

  has(key: Key): boolean {
    return this.#causes.has(key);
  }

  /** The item was to be removed anyway, and is gone. */
  drop(key: Key): void {
    this.#causes.delete(key);
  }

  check(): void {
    const causes = [...new Set([...this.#causes.values()].flat())];
    if (causes.length === 0) return;
    const more = causes.length > MOST_NAMED ? `; and ${causes.length - MOST_NAMED} more` : '';
    throw new RolebookError(
      'VERSION_CONFLICT',
      `Cannot undo this, because of later changes: ${causes.slice(0, MOST_NAMED).join('; ')}${more}. Undo those first, or make the change by hand.`,
    );
  }
}
