import { appendTo } from '../../formats/maps.js';
import { ADDRESS_FIELDS, type Contact, type StoredContact } from './contacts.js';

/** Contacts pair up if this gives the same text for both. Undefined pairs with nothing. */
type Likeness = (contact: Contact, isSupplied: boolean) => string | undefined;

const labelAndValues: Likeness = (contact) => JSON.stringify([labelOf(contact), valuesOf(contact)]);

/** The surest first. A contact that was added here is overwritten only by one of its own label. */
const LIKENESSES: readonly Likeness[] = [
  labelAndValues,
  labelOf,
  valuesOf,
  ({ label }, isSupplied) => (label === undefined && isSupplied ? '' : undefined),
];

/** For each contact that was sent, the stored one that it is a new version of, if any. */
export function pairContacts(sent: readonly Contact[], stored: readonly StoredContact[]): Map<Contact, StoredContact> {
  const pairs = new Map<Contact, StoredContact>();
  const unpaired = new Set(stored);
  for (const likeness of LIKENESSES) {
    const alike = new Map<string, StoredContact[]>();
    for (const each of unpaired) {
      const text = likeness(each.contact, each.isSupplied);
      if (text !== undefined) appendTo(alike, `${each.contact.kind} ${text}`, each);
    }
    for (const contact of sent) {
      const text = pairs.has(contact) ? undefined : likeness(contact, true);
      const partner = text === undefined ? undefined : alike.get(`${contact.kind} ${text}`)?.shift();
      if (!partner) continue;
      pairs.set(contact, partner);
      unpaired.delete(partner);
    }
  }
  return pairs;
}

export function labelOf({ label }: Contact): string | undefined {
  return label?.toLowerCase();
}

function valuesOf({ values }: Contact): string {
  return JSON.stringify([values.address?.toLowerCase(), values.number, ...ADDRESS_FIELDS.map((part) => values[part])]);
}
