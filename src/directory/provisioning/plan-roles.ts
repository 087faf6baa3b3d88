// Works out which emails and locations a user needs for the contacts that a provider sent. It writes nothing.

import { labelName, WORK } from '../../formats/person/naming.js';
import { type Item, isSame, type Value } from '../../model/item/item.js';
import { numberedName } from '../../model/item/names.js';
import { countryName } from '../../model/person/countries.js';
import { email } from '../../model/roles/email.js';
import { hasOnlyNumbers, location } from '../../model/roles/location.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { ADDRESS_FIELDS, type Contact, FAX, ownRoles, type StoredContact, storedContactsOf } from './contacts.js';
import { labelOf, pairContacts } from './pair-contacts.js';
import { type ContactReceipt, receiptOf } from './receipt.js';

/** A role as it is to be. */
export interface PlannedRole {
  /** Undefined for a new one. */
  readonly before?: Item;
  name: string;
  readonly given: Record<string, Value | undefined>;
  isPrimary?: boolean;
}

/** The user's own roles of one type. */
export class PlannedRoles {
  readonly roles: PlannedRole[];
  /** In lower case. Those of linked roles count too, since references go by name. */
  readonly #names: Set<string>;
  /** Whether the order is to be put right. What is only sent again leaves an order that was chosen here. */
  hasChanged = false;

  constructor(
    readonly roleType: RoleType,
    user: Item | undefined,
  ) {
    this.roles = ownRoles(user, roleType).map((before) => ({ before, name: before.name, given: { ...before.given } }));
    this.#names = new Set(user?.held?.[roleType.collection.name]?.map(({ name }) => name.toLowerCase()));
  }

  of(role: Item | undefined): PlannedRole | undefined {
    return role && this.roles.find(({ before }) => before?.key === role.key);
  }

  named(name: string): PlannedRole | undefined {
    return this.roles.find((role) => role.name.toLowerCase() === name.toLowerCase());
  }

  add(stem: string): PlannedRole {
    const role = { name: this.freeName(stem), given: {} };
    this.roles.push(role);
    return role;
  }

  remove(role: PlannedRole): void {
    this.roles.splice(this.roles.indexOf(role), 1);
    this.#names.delete(role.name.toLowerCase());
  }

  freeName(stem: string): string {
    let count = 1;
    while (this.#names.has(numberedName(stem, count).toLowerCase())) count++;
    this.#names.add(numberedName(stem, count).toLowerCase());
    return numberedName(stem, count);
  }

  /** The primary one first. An email takes its organization from the first location, so mere numbers come last. */
  inOrder(): PlannedRole[] {
    const rank = ({ isPrimary, given }: PlannedRole): number => (isPrimary ? 0 : hasOnlyNumbers(given) ? 2 : 1);
    return this.hasChanged ? this.roles.toSorted((left, right) => rank(left) - rank(right)) : this.roles;
  }
}

export class RolePlan {
  readonly emails: PlannedRoles;
  readonly locations: PlannedRoles;
  readonly receipts: ContactReceipt[] = [];

  /**
   * With `dropsAll`, every stored contact that was not sent goes, and otherwise only those that the provider supplied.
   * Without `claimsAll`, a contact that was added here stays ours if the provider merely repeats it.
   */
  constructor(user: Item | undefined, sent: readonly Contact[], rules: { dropsAll: boolean; claimsAll: boolean }) {
    this.emails = new PlannedRoles(email, user);
    this.locations = new PlannedRoles(location, user);
    const stored = user ? storedContactsOf(user, receiptOf(user)) : [];
    const pairs = pairContacts(sent, stored);
    const paired = new Set(pairs.values());
    for (const each of stored) if (!paired.has(each) && (each.isSupplied || rules.dropsAll)) this.#take(each);

    for (const contact of sent) {
      const before = pairs.get(contact);
      const isRepeated = before !== undefined && isSame(partsOf(before.contact), partsOf(contact));
      const role = isRepeated ? this.#rolesOf(contact).of(before.role) : this.#put(contact, before);
      if (role && contact.primary && contact.kind !== 'phone') role.isPrimary = true;
      if (isRepeated && !before.isSupplied && !rules.claimsAll) continue;
      const { kind, label, primary, extras, values } = contact;
      const isFax = before && !isRelabelled(contact, before) ? before.isFax : isFaxLabel(contact) || undefined;
      this.receipts.push({ kind, role: role?.name, number: values.number, isFax, label, primary, extras });
    }
  }

  #rolesOf({ kind }: Contact): PlannedRoles {
    return kind === 'email' ? this.emails : this.locations;
  }

  /** Takes a contact's values out of its role. */
  #take(stored: StoredContact): void {
    const { contact, role: item } = stored;
    const roles = this.#rolesOf(contact);
    const role = roles.of(item);
    if (!role) return;
    roles.hasChanged = true;
    if (contact.kind === 'email') roles.remove(role);
    else if (contact.kind === 'address') setAddress(role, {});
    else replaceNumber(role, stored, undefined);
  }

  /** Stores a contact's values, in place of those of `before`, and returns the role that holds them. */
  #put(contact: Contact, before: StoredContact | undefined): PlannedRole | undefined {
    const { kind, label, values } = contact;
    const roles = this.#rolesOf(contact);
    roles.hasChanged = true;
    const name = labelName(label);

    if (kind === 'email') {
      const role = roles.of(before?.role) ?? roles.add(name);
      if (isRelabelled(contact, before) && role.name !== name) role.name = roles.freeName(name);
      if (values.address !== before?.contact.values.address) {
        role.given.address = values.address;
        for (const part of ['username', 'domain']) delete role.given[part];
      }
      return role;
    }

    const staysPut = !isRelabelled(contact, before) && (kind === 'phone' || hasAddress(values));
    const kept = staysPut ? roles.of(before?.role) : undefined;
    if (before && !kept) this.#take(before);
    if (kind === 'phone') {
      if (before && kept) return replaceNumber(kept, before, values.number);
      const [place, list] = isFaxLabel(contact) ? [WORK, 'faxes'] : [name, 'phones'];
      const role = roles.named(place) ?? roles.add(place);
      role.given[list] = [...numbersIn(role, list), values.number ?? ''];
      return role;
    }

    if (!hasAddress(values)) return undefined;
    const namesake = roles.named(name);
    const role = kept ?? (namesake && !hasAddress(namesake.given) ? namesake : roles.add(name));
    const isAsStored = kept && isSame(addressOf(values), addressOf(before?.contact.values ?? {}));
    return isAsStored ? role : setAddress(role, values);
  }
}

function isRelabelled(contact: Contact, before: StoredContact | undefined): boolean {
  return before !== undefined && contact.label !== undefined && labelOf(contact) !== labelOf(before.contact);
}

function isFaxLabel(contact: Contact): boolean {
  return contact.kind === 'phone' && labelOf(contact) === FAX;
}

function partsOf({ label, primary, values, extras }: Contact): unknown[] {
  return [label, primary, values.address, values.number, addressOf(values), extras];
}

function addressOf(values: Contact['values']): unknown[] {
  return ADDRESS_FIELDS.map((field) => values[field]);
}

function hasAddress(values: PlannedRole['given']): boolean {
  return [...ADDRESS_FIELDS, 'countryCode'].some((field) => values[field]);
}

function setAddress(role: PlannedRole, { country, ...others }: Contact['values']): PlannedRole {
  for (const field of [...ADDRESS_FIELDS, 'countryCode']) delete role.given[field];
  const parts = { ...others, [country && countryName(country) ? 'countryCode' : 'country']: country };
  for (const [field, value] of Object.entries(parts)) if (value !== undefined) role.given[field] = value;
  return role;
}

function numbersIn({ given }: PlannedRole, list: string): readonly string[] {
  return (given[list] as readonly string[] | undefined) ?? [];
}

/** Without a `next`, it removes the number. */
function replaceNumber(role: PlannedRole, { contact, isFax }: StoredContact, next: string | undefined): PlannedRole {
  const list = isFax ? 'faxes' : 'phones';
  const numbers = numbersIn(role, list);
  const after = numbers.toSpliced(
    numbers.indexOf(contact.values.number ?? ''),
    1,
    ...(next === undefined ? [] : [next]),
  );
  if (after.length > 0) role.given[list] = after;
  else delete role.given[list];
  return role;
}
