import { labelOf, NO_LABEL } from '../../../formats/person/naming.js';
import { fieldValue, type Item, isSame, type Key, textOf } from '../../../model/item/item.js';
import { numberedName } from '../../../model/item/names.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { fold } from '../../../model/text.js';
import type { Draft } from '../../write/drafts.js';
import { placeDraft } from '../../write/operations/place-role.js';
import { collectionToAddTo, renameRole } from '../../write/operations/roles.js';
import { putNumbersLast } from '../../write/phones/location-order.js';
import type { Transaction } from '../../write/transaction.js';
import type { PreviousImports, SuppliedRole } from '../provenance.js';
import { addressOf } from '../record-drafts.js';
import { isFrozen } from '../sources/vanished-columns.js';
import type { PartOf } from './ownership.js';
import { allValues, mergeValues } from './values.js';

export function suppliedRole(key: Key, draft: Draft, values = allValues(draft), adopted?: true): SuppliedRole {
  const { fields, attributes } = values;
  return { key, type: draft.roleType.type, name: draft.name, adopted, fields, attributes };
}

/** Brings the roles in a user's default collections in line with a record. */
export async function mergeHeld(
  transaction: Transaction,
  person: Item,
  drafts: readonly Draft[],
  previous: PreviousImports,
): Promise<SuppliedRole[]> {
  const supplied: SuppliedRole[] = [];
  const storedNames = new Map<RoleType, Map<string, string>>();
  for (const roleType of transaction.catalog.targetsFirst) {
    const own = drafts
      .filter((draft) => draft.roleType === roleType)
      .map((draft) => withTargetsRenamed(draft, storedNames));
    if (own.length === 0 && !person.held?.[roleType.collection.name]) continue;
    const collection = await collectionToAddTo(transaction, person, roleType.collection.name);
    const merged = await mergeRoles(transaction, collection, own, previous);
    if (roleType === location && !previous.source.isExport) {
      const imported = [...merged.map((each) => each.supplied), ...previous.others.flatMap(({ roles }) => roles)];
      await putNumbersLast(transaction, collection, imported);
    }
    storedNames.set(roleType, new Map(merged.map(({ role, supplied }) => [supplied.name, role.name])));
    supplied.push(...merged.map((each) => each.supplied));
  }
  return supplied;
}

function withTargetsRenamed(draft: Draft, storedNames: ReadonlyMap<RoleType, ReadonlyMap<string, string>>): Draft {
  const given = { ...draft.given };
  for (const [name, field] of Object.entries(draft.roleType.fields)) {
    const target = given[name];
    if (field.kind === 'reference' && typeof target === 'string')
      given[name] = storedNames.get(field.target)?.get(target) ?? target;
  }
  return { ...draft, given };
}

interface RoleMerge {
  readonly role: Item;
  readonly supplied: SuppliedRole;
}

/** Brings the roles that a collection owns in line with a record. Roles that no import supplied stay as they are. */
export async function mergeRoles(
  transaction: Transaction,
  collection: Item,
  drafts: readonly Draft[],
  previous: PreviousImports,
): Promise<RoleMerge[]> {
  const { tree, writer } = transaction;
  const owned = (await writer.owned([collection.key])).filter(({ kind }) => kind === 'role');
  owned.sort((left, right) => left.position - right.position);
  const rolesOf = new Map(
    previous.all.map((earlier) => [earlier, new Map(earlier.roles.map((role) => [role.key, role]))]),
  );
  const before = (previous.own && rolesOf.get(previous.own)) ?? new Map<Key, SuppliedRole>();
  const pairs = pairUp(drafts, owned, previous);

  const partOf =
    (key: Key): PartOf =>
    (earlier) =>
      rolesOf.get(earlier)?.get(key);
  const stillSupplied = new Set(
    [...pairs.values(), ...previous.keepers.flatMap(({ roles }) => roles)].map(({ key }) => key),
  );
  const leftovers: RoleMerge[] = [];
  for (const role of previous.mayWithdraw ? owned : []) {
    const was = before.get(role.key);
    if (!was || was.adopted || stillSupplied.has(role.key)) continue;
    const roleType = transaction.catalog.of(role);
    const empty = { roleType, name: was.name, nameIsDerived: false, given: {}, attributes: [], held: [] };
    if (outlivesRecord(role, was, empty, previous)) {
      const { role: left, values } = await mergeValues(transaction, role, empty, previous, partOf(role.key));
      leftovers.push({ role: left, supplied: suppliedRole(role.key, empty, values) });
    } else await transaction.removals.remove(role);
  }

  const merged: RoleMerge[] = [];
  for (const draft of drafts) {
    const key = pairs.get(draft)?.key;
    if (key === undefined) {
      let name = draft.name;
      for (let count = 2; await tree.child(collection.key, name); count++) name = numberedName(draft.name, count);
      const { item } = await placeDraft(transaction, collection, { ...draft, name }, false);
      merged.push({ role: item, supplied: suppliedRole(item.key, draft) });
    } else {
      const { role, values } = await mergeValues(transaction, await tree.get(key), draft, previous, partOf(key));
      const was = before.get(key);
      const isOwnedByOther = previous.owners.some(partOf(key));
      const hasOtherLabel =
        previous.source.isAuthoritative && hasLabel(draft) ? role.name !== draft.name : was && was.name !== draft.name;
      const isRelabelled = hasOtherLabel && !isOwnedByOther && !(await tree.child(collection.key, draft.name));
      const input = { collection: { id: collection.id }, id: role.id, newName: draft.name };
      const renamed = isRelabelled ? (await renameRole(transaction, input)).item : undefined;
      const isAdopted = previous.isNamed ? isOwnedByOther : !was || was.adopted;
      const supplied = suppliedRole(key, draft, values, isAdopted || undefined);
      merged.push({ role: renamed ?? role, supplied });
    }
    await transaction.yieldToEventLoop();
  }
  await keepOrder(transaction, merged, owned);
  return [...merged, ...leftovers];
}

/** A named source that drops a role leaves what a vanished column gave it, and the parts of a location that others did. */
function outlivesRecord(role: Item, was: SuppliedRole, empty: Draft, previous: PreviousImports): boolean {
  if (!previous.isNamed) return false;
  const isKept = (field: string): boolean => isFrozen(previous.source, empty, 'fields', field);
  if (role.type !== location.type) return isKept('*');
  return Object.keys(role.given).some((field) => isKept(field) || !was.fields.includes(field));
}

function hasLabel({ name }: Draft): boolean {
  return labelOf(name) !== NO_LABEL;
}

/** Pairs a record's roles with stored ones. Emails pair by address whatever their label, and the rest by name. */
function pairUp(drafts: readonly Draft[], owned: readonly Item[], previous: PreviousImports): Map<Draft, Item> {
  const { source, all, own } = previous;
  const sameOrigin = [...all.filter(({ origin }) => origin === previous.formatOrigin), ...(own ? [own] : [])];
  const before = new Map(sameOrigin.flatMap(({ roles }) => roles.map((role) => [role.key, role] as const)));
  const pairs = new Map<Draft, Item>();
  const free = new Set(owned);
  const pairBy = (
    ofDraft: (draft: Draft) => string | undefined,
    ofRole: (role: Item) => string | undefined,
    fits = (_: Item, __: Draft) => true,
  ): void => {
    const roles = new Map([...free].reverse().map((role) => [ofRole(role), role]));
    for (const draft of drafts) {
      const matchKey = pairs.has(draft) ? undefined : ofDraft(draft);
      const role = matchKey === undefined ? undefined : roles.get(matchKey);
      if (role && fits(role, draft) && free.delete(role)) pairs.set(draft, role);
    }
  };
  const nameOf = ({ name }: Item | Draft): string => name;
  const suppliedName = (role: Item): string | undefined => before.get(role.key)?.name;
  const folded = (text: string | undefined): string | undefined => text && fold(text);
  const draftAddress = (draft: Draft): string | undefined => folded(addressOf(draft));
  const roleAddress = (role: Item): string | undefined => folded(textOf(role, 'address'));
  const isSameEmail = (role: Item, draft: Draft) =>
    draft.roleType === email && draftAddress(draft) === roleAddress(role);
  pairBy(nameOf, (role) => suppliedName(role) ?? role.name, isSameEmail);
  pairBy(draftAddress, roleAddress);
  pairBy(nameOf, suppliedName);
  // Where a source owns the `work` email, there is one of that label, and the owner's value stands.
  const ownedNames = new Map(
    previous.owners.flatMap(({ roles }) => roles.map(({ key, name }) => [key, name] as const)),
  );
  pairBy(
    nameOf,
    (role) => ownedNames.get(role.key),
    (_, draft) => hasLabel(draft),
  );
  if (source.isAuthoritative) pairBy(nameOf, nameOf, (_, draft) => hasLabel(draft));
  // A record that Rolebook exported uses the stored names, so those are reliable.
  pairBy(nameOf, nameOf, (role, draft) => source.isExport || (!before.has(role.key) && overwritesNothing(role, draft)));
  return pairs;
}

function overwritesNothing(role: Item, { given }: Draft): boolean {
  return Object.entries(given).every(([field, value]) => isSame(fieldValue(role, field) ?? value, value));
}

/** Follows a new order in the record, because the first role of a collection is the preferred one. */
async function keepOrder(
  transaction: Transaction,
  merged: readonly RoleMerge[],
  owned: readonly Item[],
): Promise<void> {
  const own = merged.filter(({ supplied }) => !supplied.adopted).map(({ role }) => role);
  if (own.every((role, index) => role.position > (own[index - 1]?.position ?? 0))) return;
  const first = own.reduce((lowest, { position }) => Math.min(lowest, position), Infinity);
  const later = owned.filter(({ position }) => position > first);
  for (const key of new Set([...own, ...later].map((role) => role.key))) {
    const role = await transaction.loader.item(key);
    if (role) await transaction.reposition(role);
  }
}
