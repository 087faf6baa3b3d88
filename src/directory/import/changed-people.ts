import { type Attachment, type Change, isVisibleChange, linkedKeyOf } from '../../model/item/change.js';
import { type Item, isSame, type Key, keyOfId, USERS_KEY } from '../../model/item/item.js';
import { user } from '../../model/roles/user.js';
import { isLongerThan, truncate } from '../../model/text.js';
import { type FieldChange, fieldChangesOf } from '../history/field-changes.js';
import type { Transaction } from '../write/transaction.js';

export type ImportOutcome = 'CREATED' | 'UPDATED' | 'REACTIVATED' | 'MISSING' | 'DEACTIVATED' | 'REMOVED';

export interface ImportedPerson {
  readonly name: string;
  /** Where their record starts. There is none for someone who is not in the file. */
  readonly line?: number;
  readonly outcome: ImportOutcome;
  /** Named as in the change log. A role's are under its path, as in `emails.work.address`. */
  readonly fields: readonly FieldChange[];
}

interface Entry {
  name?: string;
  outcome?: ImportOutcome;
  readonly fields: Map<string, FieldChange>;
}

const GROUPS = 'groups';
/** A photo would otherwise make the report as large as the file. */
const LONGEST_VALUE = 1000;

/** Lists what an import does to each person. It reads what is logged, so it cannot differ from what is written. */
export class ChangedPeople {
  readonly #entries = new Map<Key, Entry>();
  readonly #lines = new Map<Key, number>();

  constructor(
    private readonly transaction: Transaction,
    private readonly limit: number,
  ) {
    if (limit > 0) transaction.journal.onChange = (change, attachment) => this.#observe(change, attachment);
  }

  /** Without an `outcome`, the person is listed only if something else in the file changes them. */
  noteRecord({ key }: Item, line: number, outcome?: ImportOutcome): void {
    const entry = this.#entries.get(key);
    if (entry) entry.outcome ??= outcome;
    if (entry || this.#entries.size < this.limit) this.#lines.set(key, line);
  }

  /** These are listed whatever the limit. */
  noteMissing({ key, name }: Item, outcome: ImportOutcome): void {
    this.#entries.set(key, { fields: new Map(), ...this.#entries.get(key), name, outcome });
  }

  /** In the order of the file, and then the others. */
  async list(): Promise<ImportedPerson[]> {
    const people: ImportedPerson[] = [];
    for (const [key, entry] of this.#entries) {
      const fields = [...entry.fields.values()].filter(({ before, after }) => !isSame(before, after));
      if (fields.length === 0 && !entry.outcome) continue;
      const { name = (await this.transaction.tree.get(key)).name, outcome = 'UPDATED' } = entry;
      const line = this.#lines.get(key);
      const shown = await Promise.all(fields.map((field) => this.#readable(field)));
      people.push({ name, ...(line !== undefined && { line }), outcome, fields: shown.map(shortened) });
    }
    return people.sort((left, right) => (left.line ?? Number.MAX_VALUE) - (right.line ?? Number.MAX_VALUE));
  }

  #observe(change: Change, attachment: Attachment | undefined): void {
    const member = change.type === user.collection.type ? linkedKeyOf(change) : undefined;
    const key = member ?? (change.keys[0] === USERS_KEY ? change.keys[1] : undefined);
    if (key === undefined || !isVisibleChange(change)) return;
    if (!this.#entries.has(key) && this.#entries.size < this.limit) this.#entries.set(key, { fields: new Map() });
    const entry = this.#entries.get(key);
    if (!entry || this.limit === 0) return;
    if (member !== undefined) {
      const side = change.kind === 'LINKED' ? 'after' : 'before';
      const groups = entry.fields.get(GROUPS);
      entry.fields.set(GROUPS, {
        ...groups,
        field: GROUPS,
        [side]: [...(groups?.[side] ?? []), change.path.join('/')],
      });
      return;
    }
    entry.name = change.path[1];
    for (const { field: own, before, after } of fieldChangesOf(this.transaction.catalog, change, attachment)) {
      const field = [...change.path.slice(2), own].join('.');
      entry.fields.set(field, { before, ...entry.fields.get(field), field, after });
    }
  }

  /** The log holds no status for someone who is active, and for a manager an id that in a dry run never comes to be. */
  async #readable({ field, before, after }: FieldChange): Promise<FieldChange> {
    if (field === 'active') return { field, before: before ?? ['true'], after: after ?? ['true'] };
    if (field !== 'manager') return { field, before, after };
    const named = async ([id]: readonly string[] = []): Promise<string[] | undefined> => {
      if (id === undefined) return undefined;
      const manager = await this.transaction.tree.withId(id);
      return [manager?.name ?? this.#entries.get(keyOfId(id) ?? 0)?.name ?? id];
    };
    return { field, before: await named(before), after: await named(after) };
  }
}

function shortened({ field, before, after }: FieldChange): FieldChange {
  const cut = (text: string): string =>
    isLongerThan(text, LONGEST_VALUE) ? `${truncate(text, LONGEST_VALUE)}…` : text;
  return { field, ...(before && { before: before.map(cut) }), ...(after && { after: after.map(cut) }) };
}
