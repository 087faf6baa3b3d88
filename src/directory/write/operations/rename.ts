import { quote, RolebookError } from '../../../model/errors.js';
import { type Item, type Key, targetOf } from '../../../model/item/item.js';
import type { Tree } from '../../read/tree.js';
import type { Transaction } from '../transaction.js';
import { checkNameFree } from './checks.js';

/** Renames a role. The roles that name it in a reference field keep pointing to it, but for those that `except`. */
export async function rename(
  transaction: Transaction,
  role: Item,
  name: string,
  except: readonly Key[] = [],
): Promise<Item> {
  const { catalog, tree } = transaction;
  const parent = await tree.known(role.parent);
  await checkNameFree(transaction, `rename ${quote(role.name)} to ${quote(name)} in`, parent, name);
  if (!catalog.targets.includes(catalog.of(role))) return transaction.change(role, { name });
  // Who points to it is a derived value.
  await transaction.rederiver.flush();
  const referrers: [Item, fields: string[]][] = [];
  const namers: Key[] = [];
  for (const key of await transaction.holdersOf(role)) {
    const holder = await tree.known(key);
    for (const owned of await transaction.descendants(holder)) {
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
  const item = await transaction.change(await tree.known(role.key), { name }, details);
  for (const [referrer, fields] of referrers) {
    const renamed = Object.fromEntries(fields.map((field) => [field, name]));
    await transaction.change(referrer, { given: { ...referrer.given, ...renamed } });
    await transaction.yieldToEventLoop();
  }
  return item;
}

async function checkNotShadowed(tree: Tree, holder: Item, referrer: Item, target: Item): Promise<void> {
  const collection = tree.catalog.of(target).collection.name;
  if (!holder.held?.[collection]?.some(({ key, name }) => name === target.name && key !== target.key)) return;
  throw new RolebookError(
    'NAME_TAKEN',
    `Cannot rename this ${target.type} to ${quote(target.name)}: ${await tree.show(referrer)} points to it by name, and users/${holder.name}/${collection} has another of that name. Rename that one first, or pick another name.`,
  );
}
