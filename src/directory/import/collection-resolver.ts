import { quote } from '../../model/errors.js';
import { type Item, type Key, ROOT_KEY, USERS_KEY } from '../../model/item/item.js';
import { numberedName } from '../../model/item/names.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { user } from '../../model/roles/user.js';
import { addCollection } from '../write/operations/collections.js';
import type { Transaction } from '../write/transaction.js';
import { atLine, type ImportReporter } from './reporter.js';

/** Finds or creates the directory's collections that one file names. */
export class CollectionResolver {
  readonly #groups = new Map<string, Item>();
  readonly #names = new Set<string>();

  constructor(
    private readonly transaction: Transaction,
    private readonly reporter: ImportReporter,
  ) {}

  /** Counts these among the file's collections, whether or not anything has to be written to them. */
  countNames(names: readonly string[]): void {
    for (const name of names) this.#names.add(name);
    this.reporter.report.collections = this.#names.size;
  }

  /** Whether any record of the file names this group. */
  async isNamedInFile(group: Item): Promise<boolean> {
    return this.#names.has((await this.transaction.ancestry.of(group)).path.join('/'));
  }

  async group(name: string, line: number | undefined): Promise<Item> {
    const group = this.#groups.get(name) ?? (await this.named(user, name, line));
    this.#groups.set(name, group);
    return group;
  }

  /** Finds or creates the groups on a path. Its names, joined by slashes, then stand for the innermost. */
  async nest([top = '', ...below]: readonly string[], line: number): Promise<void> {
    let group = await this.group(top, line);
    for (const name of below) {
      const input = { type: user.type, name, to: { id: group.id } };
      const found = await this.transaction.tree.child(group.key, name);
      group =
        found?.type === user.collection.type
          ? found
          : (await atLine(line, addCollection(this.transaction, input))).item;
    }
    this.#groups.set([top, ...below].join('/'), group);
  }

  /** Finds or creates the collection of this name and type. If something else has the name, a number is appended. */
  async named(roleType: RoleType, name: string, line: number | undefined, taken?: ReadonlySet<Key>): Promise<Item> {
    const nested = await this.transaction.tree.nestedGroup(name);
    if (nested?.type === roleType.collection.type && !taken?.has(nested.key)) return nested;
    for (let count = 1; ; count++) {
      const numbered = numberedName(name, count);
      const found = await this.transaction.tree.child(ROOT_KEY, numbered);
      if (found && (found.type !== roleType.collection.type || found.key === USERS_KEY || taken?.has(found.key)))
        continue;
      if (found) return found;
      if (count > 1)
        this.reporter.warn(line, `The name ${quote(name)} is in use, so this collection is called ${quote(numbered)}.`);
      return (await addCollection(this.transaction, { type: roleType.type, name: numbered })).item;
    }
  }
}
