import { quote } from '../../model/errors.js';
import { limits } from '../../model/limits.js';
import { splitAddress } from '../../model/person/mailbox.js';
import { email } from '../../model/roles/email.js';
import { hasOnlyNumbers, location } from '../../model/roles/location.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { system } from '../../model/roles/system.js';
import { isFilled, joinFilled } from '../../model/text.js';
import type { RoleRecord, Warn } from '../record.js';
import { type EmailDraft, type PersonDraft, type PhoneDraft, preferredFirst, type RoleDraft } from './draft.js';
import { isVisible, labelName, UniqueNames, WORK } from './naming.js';
import { RecordValues } from './record-values.js';

interface RoleInProgress {
  readonly name: string;
  readonly values: RecordValues;
}

/** One person's roles of one type, in the order added. */
export class RoleList {
  private readonly names = new UniqueNames();
  readonly byName = new Map<string, RoleInProgress>();
  readonly firstByLabel = new Map<string, RoleInProgress>();

  constructor(
    private readonly roleType: RoleType,
    private readonly warn: Warn,
    private readonly onFull: (roleType: RoleType, content?: string) => void,
  ) {}

  /** When there is no room for another role, `onFull` gets its `content` instead. */
  add(label: string, content?: () => string): RoleInProgress | undefined {
    if (this.byName.size >= limits.rolesInDefaultCollection) {
      this.onFull(this.roleType, content?.());
      return undefined;
    }
    const role = { name: this.names.next(label), values: new RecordValues(this.roleType, this.warn) };
    this.byName.set(role.name, role);
    if (!this.firstByLabel.has(label)) this.firstByLabel.set(label, role);
    return role;
  }

  records(first?: RoleInProgress): RoleRecord[] {
    const records = first ? [first.values.toRole(first.name)] : [];
    for (const role of this.byName.values()) if (role !== first) records.push(role.values.toRole(role.name));
    return records;
  }
}

/** A person's emails, locations and systems. What fits in none is kept among the attributes of `person`. */
export function buildRoles(draft: PersonDraft, person: RecordValues, warn: Warn): RoleRecord[] {
  const keepAsAttribute = ({ type, collection }: RoleType, value?: string): void => {
    const rule = `A person has at most ${limits.rolesInDefaultCollection} ${collection.name}`;
    warn(`${rule}. The rest are kept in the attribute ${quote(type)}.`);
    person.keep({ key: type, value });
  };
  const locations = new RoleList(location, warn, keepAsAttribute);
  let preferred: RoleInProgress | undefined;
  for (const address of preferredFirst(draft.addresses)) {
    const role = addWithFields(locations, address);
    if (address.preference !== undefined) preferred ??= role;
  }
  for (const phone of preferredFirst(draft.phones)) {
    const role = addPhone(locations, phone);
    if (phone.preference !== undefined) preferred ??= role;
  }
  const { company } = draft;
  if (isFilled(company)) locationFor(locations, WORK, company)?.values.set({ organization: company });

  const emails = new RoleList(email, warn, keepAsAttribute);
  for (const entry of preferredFirst(draft.emails)) {
    const mailboxes = mailboxesIn(entry.address.trim());
    if (!mailboxes) {
      warn(`${quote(entry.address)} is not an email address. It is kept in the attribute ${quote(email.type)}.`);
      person.keep({ key: email.type, value: entry.address });
    }
    for (const mailbox of mailboxes ?? []) addEmail(emails, locations, entry, mailbox);
  }
  const systems = new RoleList(system, warn, keepAsAttribute);
  for (const entry of preferredFirst(draft.systems ?? [])) addWithFields(systems, entry);
  return [...emails.records(), ...locations.records(preferred), ...systems.records()];
}

/** An email takes its organization from the first location, so one with nothing but numbers follows the real ones. */
export function withNumbersLast(roles: readonly RoleRecord[]): readonly RoleRecord[] {
  const rank = ({ type, fields }: RoleRecord): number =>
    type === email.type ? 0 : type !== location.type ? 3 : hasOnlyNumbers(fields) ? 2 : 1;
  return roles.toSorted((left, right) => rank(left) - rank(right));
}

function addWithFields(roles: RoleList, { label, fields, extras }: RoleDraft): RoleInProgress | undefined {
  const parts = Object.values(fields);
  if (!parts.some(isFilled) && !extras?.length) return undefined;
  const role = roles.add(labelName(label), () => joinFilled(parts, ', '));
  role?.values.set(fields);
  role?.values.keepAll(extras);
  return role;
}

function addPhone(locations: RoleList, { label, number, isFax, extras }: PhoneDraft): RoleInProgress | undefined {
  if (!isVisible(number)) return undefined;
  const role = locationFor(locations, labelName(label), number);
  role?.values.append(isFax ? 'faxes' : 'phones', number);
  role?.values.keepAll(extras);
  return role;
}

function locationFor(locations: RoleList, label: string, content: string): RoleInProgress | undefined {
  return locations.firstByLabel.get(label) ?? locations.add(label, () => content);
}

function addEmail(emails: RoleList, locations: RoleList, { label, extras }: EmailDraft, mailbox: Mailbox): void {
  const name = labelName(label);
  const role = emails.add(name, () => mailbox.address);
  const place = label === undefined ? undefined : locations.firstByLabel.get(name);
  role?.values.set({ address: mailbox.address, phrase: mailbox.phrase, location: place?.name });
  role?.values.keepAll(extras);
}

interface Mailbox {
  readonly address: string;
  readonly phrase?: string;
}

const LONGEST_ADDRESS_LIST = 2000;

/** People type `Ada <ada@example.org>`, or several addresses, where one belongs. Undefined for any other text. */
function mailboxesIn(text: string): Mailbox[] | undefined {
  if (text === '') return [];
  if (text.length > LONGEST_ADDRESS_LIST || !text.isWellFormed()) return undefined;
  if (splitAddress(text)) return [{ address: text }];
  const [, phrase, address] = /^"?([^<>"]*)"?\s?<([^<>]+)>$/.exec(text) ?? [];
  if (address !== undefined) return splitAddress(address) ? [{ address, phrase }] : undefined;
  const addresses = text.split(/[\s,;]+/).filter(isFilled);
  const areAddresses = addresses.length > 0 && addresses.every((part) => splitAddress(part));
  return areAddresses ? addresses.map((part) => ({ address: part })) : undefined;
}
