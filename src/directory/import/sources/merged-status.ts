import type { Item, Key } from '../../../model/item/item.js';
import { patchGiven } from '../../../model/roles/given.js';
import { isActive } from '../../../model/roles/status.js';
import { rewriteRole } from '../../write/operations/place-role.js';
import type { ImportContext } from '../context.js';
import { PreviousImports, type RecordSource } from '../provenance.js';

/**
 * A merged user may have several records in one file, as when someone was hired again under a new number. They are
 * active if any of those says so, whatever the order of the records and whichever of them changed.
 */
export class MergedStatus {
  readonly #saidActive = new Set<Key>();
  /** With whether the user was active when such a record came up. */
  readonly #saidInactive = new Map<Key, boolean>();
  readonly #changed = new Set<Key>();

  note(user: Item, active: boolean | undefined, isChanged: boolean): void {
    if (active === undefined) return;
    if (active) this.#saidActive.add(user.key);
    else this.#saidInactive.set(user.key, isActive(user));
    if (isChanged) this.#changed.add(user.key);
  }

  async settle({ transaction, reporter }: ImportContext, source: RecordSource): Promise<void> {
    for (const [key, wasActive] of this.#saidInactive) {
      const active = this.#saidActive.has(key);
      const isChanged = this.#changed.has(key);
      // Only an authoritative source takes back a deactivation by hand.
      const mayDiffer = active ? isChanged || source.isAuthoritative : wasActive;
      if (!mayDiffer) continue;
      await transaction.yieldToEventLoop();
      const person = await transaction.tree.get(key);
      if (isActive(person) === active) continue;
      const previous = await PreviousImports.of(transaction.writer, key, source);
      const isOwned = previous.owners.some(({ fields }) => fields.includes('active'));
      if (previous.fromSource.length < 2 || isOwned || (active && previous.dismissal)) continue;
      await rewriteRole(transaction, person, patchGiven(transaction.catalog.user, { active }, person.given));
      if (isChanged) continue;
      reporter.report.unchanged--;
      reporter.report.updated++;
    }
  }
}
