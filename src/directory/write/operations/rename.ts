import { quote, RolebookError } from '../../../model/errors.js';
import { type Item, type Key, targetOf } from '../../../model/item/item.js';
import type { Tree } from '../../read/tree.js';
import type { Transaction } from '../transaction.js';
import { checkNameFree } from './checks.js';

/** Renames a role, and updates the reference fields that point to it by name, other than in the roles of `except`. */
export async function rename(
  transaction: Transaction,
  role: Item,
  name: string,
  except: readonly Key[] = [],
): Promise<Item> {
  const { catalog, tree } = transaction;
  const parent = await tree.get(role.parent);
  await checkNameFree(transaction, `rename ${quote(role.name)} to ${quote(name)} in`, parent, name);
  if (!catalog.targets.includes(catalog.of(role))) return transaction.change(role, { name });
  // The targets of references are derived values, so they must be up to date before they are read below.
  await transaction.rederiver.flush();
  const referrers: [Item, fields: string[]][] = [];
  // The roles that already held the new name in a reference. An undo must leave those alone.
  const namers: Key[] = [];
  for (const key of await transaction.holdersOf(role)) {
    const holder = await tree.get(key);
    for (const owned of [holder, ...(await transaction.descendants(holder))]) {
      const references =
        owned.kind === 'role' ? catalog.fieldsOf(owned).filter(([, { kind }]) => kind === 'reference') : [];
      const given = references.map(([field]) => field).filter((field) => field in owned.given);
      if (given.some((field) => owned.given[field] === name)) namers.push(owned.key);
      const fields = given.filter((field) => targetOf(owned, field) === role.key);
      if (fields.length === 0 || except.includes(owned.key)) continue;
      await checkNotShadowed(tree, holder, owned, { ...role, name });
      referrers.push([owned, fields]);
    }
  }
  const details = { namers: namers.length > 0 ? namers : undefined };
  const item = await transaction.change(await tree.get(role.key), { name }, details);
  for (const [referrer, fields] of referrers) {
    const renamed = Object.fromEntries(fields.map((field) => [field, name]));
    await transaction.change(referrer, { given: { ...referrer.given, ...renamed } });
    await transaction.yieldToEventLoop();
  }
  return item;
}

/** A reference finds its target by name, so the new name must not be that of another role that the user holds. */
async function checkNotShadowed(tree: Tree, holder: Item, referrer: Item, target: Item): Promise<void> {
  const collection = tree.catalog.of(target).collection.name;
  if (!holder.held?.[collection]?.some(({ key, name }) => name === target.name && key !== target.key)) return;
  throw new RolebookError(
    'NAME_TAKEN',
    `Cannot rename this ${target.type} to ${quote(target.name)}: ${await tree.show(referrer)} points to it by name, and users/${holder.name}/${collection} has another of that name. Rename that one first, or pick another name.`,
  );
}
