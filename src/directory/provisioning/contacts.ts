// Reads a user's emails and locations as the flat lists of an identity provider.

import { type Item, textOf, textsOf } from '../../model/item/item.js';
import { email } from '../../model/roles/email.js';
import { location } from '../../model/roles/location.js';
import type { RoleType } from '../../model/roles/role-type.js';
import type { ContactReceipt, Receipt } from './receipt.js';

export type ContactKind = 'email' | 'phone' | 'address';

/** An email address, a phone number or a postal address. */
export interface Contact {
  readonly kind: ContactKind;
  /** Such as `work`. It names the role. A phone with the label `fax` is a fax number at `work`. */
  readonly label?: string;
  readonly primary?: boolean;
  /** An email's `address`, a phone's `number`, or some of `ADDRESS_FIELDS`. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** What the model has no place for. */
  readonly extras?: Readonly<Record<string, string>>;
}

export interface StoredContact {
  readonly contact: Contact;
  readonly role?: Item;
  readonly isFax?: true;
  readonly isSupplied: boolean;
}

/** `country` is a country's code, or any other text. */
export const ADDRESS_FIELDS = ['street', 'city', 'state', 'postalCode', 'country'] as const;

export const FAX = 'fax';

const USUAL_LABELS: Readonly<Record<ContactKind, readonly string[]>> = {
  email: ['work', 'home', 'other'],
  address: ['work', 'home', 'other'],
  phone: ['work', 'home', 'other', 'mobile', 'pager', FAX],
};

/** A linked role, such as a shared office, is not the user's own: no provider sees or changes it. */
export function ownRoles(user: Item | undefined, { collection }: RoleType): Item[] {
  return user?.held?.[collection.name]?.filter((role) => role.user === user.key) ?? [];
}

/** Those that the provider supplied come first, as it sent them. */
export function storedContactsOf(user: Item, receipt: Receipt | undefined): StoredContact[] {
  const unclaimed = contactsInRoles(user);
  const stored: StoredContact[] = [];
  for (const noted of receipt?.contacts ?? []) {
    const at = unclaimed.findIndex((found) => isNoted(found, noted));
    const [found] = at < 0 ? [] : unclaimed.splice(at, 1);
    if (!found && noted.role !== undefined) continue;
    const { kind, label, primary, extras } = noted;
    const contact = { kind, label, primary, values: found?.values ?? {}, extras };
    stored.push({ contact, role: found?.role, isFax: found?.isFax, isSupplied: true });
  }
  for (const { kind, role, isFax, values } of unclaimed) {
    const label = isFax ? FAX : role.name.toLowerCase();
    // Providers address an entry by its label, so a write to one that two entries had would overwrite both.
    const isFree =
      USUAL_LABELS[kind].includes(label) &&
      !stored.some(({ contact }) => contact.kind === kind && contact.label?.toLowerCase() === label);
    stored.push({ contact: { kind, label: isFree ? label : undefined, values }, role, isFax, isSupplied: false });
  }
  return stored;
}

interface ContactInRole extends Pick<Contact, 'kind' | 'values'> {
  readonly role: Item;
  /** One number may be both a phone and a fax of its location. */
  readonly isFax?: true;
}

function isNoted({ kind, role, isFax, values }: ContactInRole, noted: ContactReceipt): boolean {
  return kind === noted.kind && role.name === noted.role && values.number === noted.number && isFax === noted.isFax;
}

function contactsInRoles(user: Item): ContactInRole[] {
  const found: ContactInRole[] = [];
  const add = (kind: ContactKind, role: Item, values: Contact['values'], isFax?: true): void =>
    void found.push({ kind, role, isFax, values });
  for (const role of ownRoles(user, email)) {
    const address = textOf(role, 'address');
    const isInvented = address?.endsWith('@localhost') && role.given.address === undefined;
    if (address && !isInvented) add('email', role, { address });
  }
  for (const role of ownRoles(user, location)) {
    const { street, city, state, postalCode, country, countryCode } = role.given as Contact['values'];
    const values = { street, city, state, postalCode, country: countryCode ?? country };
    if (Object.values(values).some(Boolean)) add('address', role, values);
    for (const number of textsOf(role, 'phones')) add('phone', role, { number });
    for (const number of textsOf(role, 'faxes')) add('phone', role, { number }, true);
  }
  return found;
}
