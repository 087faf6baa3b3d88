// An email takes its organization from the user's first location. So a location that an import or `phoneNumbers` made
// only to hold numbers follows the real ones. One that a caller added keeps its place.
import type { Item, Key } from '../../../model/item/item.js';
import { hasOnlyNumbers, location } from '../../../model/roles/location.js';
import { PreviousImports, type SuppliedRole, suppliedRecordsOf } from '../../import/provenance.js';
import type { Transaction } from '../transaction.js';

/** The origin in the provenance of a location that `phoneNumbers` made. */
const ORIGIN = 'phoneNumbers';

export function markMadeForNumbers(transaction: Transaction, made: Item): Promise<void> {
  const nothing = { fingerprint: '', fields: [], attributes: [], roles: [], links: [] };
  return new PreviousImports({ origin: ORIGIN }).remember(transaction, made, nothing);
}

/** The owned and linked roles of a user's default collection, in order, without those that are hidden from the caller. */
export async function locationsIn({ loader, visibility }: Transaction, collection: Item): Promise<Item[]> {
  const roles = (await loader.list({ scope: 'members', order: 'ADDED' }, [collection.key])).map(({ item }) => item);
  const shown = (await visibility?.showAll(roles)) ?? roles;
  return roles.filter((_, index) => shown[index]);
}

/**
 * Restores the order in a user's locations, and leaves any other collection alone. An import passes the roles that
 * records have `supplied`, since it has not stored them yet.
 */
export async function putNumbersLast(
  transaction: Transaction,
  collection: Item,
  supplied?: readonly SuppliedRole[],
): Promise<void> {
  const { writer, rederiver, guard } = transaction;
  const user = collection.type === location.collection.type ? rederiver.holderOf(collection) : undefined;
  if (user === undefined) return;
  const locations = await locationsIn(transaction, collection);
  const lastReal = locations.findLastIndex(({ given }) => !hasOnlyNumbers(given));
  const candidates = locations.filter(({ parent, given }) => parent === collection.key && hasOnlyNumbers(given));
  const isEarly = (role: Item): boolean => locations.indexOf(role) < lastReal;
  if (!candidates.some(isEarly)) return;

  const roles = supplied ?? (await suppliedRecordsOf(writer, user)).flatMap((record) => record.roles);
  const imported = new Set<Key>(roles.filter(({ adopted }) => !adopted).map(({ key }) => key));
  const movable: Item[] = [];
  for (const role of candidates) {
    // One that the caller may not change stays, rather than have their own write refused.
    if ((await guard?.editableFields(role, ['phones']))?.length === 0) continue;
    if (imported.has(role.key) || (await suppliedRecordsOf(writer, role.key)).some(({ origin }) => origin === ORIGIN))
      movable.push(role);
  }
  if (movable.some(isEarly)) for (const role of movable) await transaction.reposition(role);
}
