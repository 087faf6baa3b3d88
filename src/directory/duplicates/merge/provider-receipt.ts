import type { Item, Key, Values } from '../../../model/item/item.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import { ownRoles } from '../../provisioning/contacts.js';
import { type ContactReceipt, RECEIPT_FIELD, type Receipt, receiptOf } from '../../provisioning/receipt.js';
import type { Transaction } from '../../write/transaction.js';
import type { Member } from './values.js';

/**
 * The receipt that the kept user takes over from another member, if any. It lists only what that member alone had, under
 * the names that their roles have now, or the provider's next write would replace values that it never supplied.
 */
export async function inheritedReceipt(
  { tree }: Transaction,
  members: readonly Member[],
  replacements: ReadonlyMap<Key, Key>,
): Promise<Values> {
  const holder = members.find(({ item }) => receiptOf(item));
  const receipt = holder && receiptOf(holder.item);
  if (!holder || !receipt || holder === members[0]) return {};
  const rest = members.filter((member) => member !== holder);
  const contacts: ContactReceipt[] = [];
  for (const contact of receipt.contacts) {
    const role = roleOf(holder.item, contact);
    if (contact.role === undefined) contacts.push(contact);
    else if (role && !replacements.has(role.key)) contacts.push({ ...contact, role: (await tree.get(role.key)).name });
  }
  const inherited: Receipt = {
    ...receipt,
    fields: receipt.fields.filter((field) => rest.every(({ item }) => item.given[field] === undefined)),
    attributes: receipt.attributes.filter((key) =>
      rest.every(({ attributes }) => attributes.every((each) => each.key !== key)),
    ),
    contacts,
    mergedName: receipt.mergedName ?? holder.item.name,
  };
  return { [RECEIPT_FIELD]: [JSON.stringify(inherited)] };
}

function roleOf(user: Item, { kind, role }: ContactReceipt): Item | undefined {
  return ownRoles(user, kind === 'email' ? email : location).find(({ name }) => name === role);
}
