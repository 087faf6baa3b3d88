import { quote } from '../../../model/errors.js';
import { limits } from '../../../model/limits.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { system } from '../../../model/roles/system.js';
import { joinFilled } from '../../../model/text.js';
import { fileLimitExceeded } from '../../limits.js';
import type { Labelled, PersonDraft, PhoneDraft } from '../../person/draft.js';
import { isVisible, NO_LABEL, nameOf, WORK } from '../../person/naming.js';
import { RoleList } from '../../person/roles.js';
import type { RoleRecord, Warn } from '../../record.js';
import { namesSecret } from '../../text/words.js';
import { formatParameters } from '../../vcard/property-head.js';
import { faxLocationLabel, readLabel } from '../cells.js';
import { ATTRIBUTE_SERIES, SERIES, type SeriesEntry } from '../columns/numbered.js';
import { splitPhones } from '../values/shapes.js';
import type { RowValues } from './row-values.js';

// Turns the entries of Google's numbered columns into a person's roles and attributes.

function entryLabel({ label: typed }: SeriesEntry): Labelled {
  const { label, isStarred } = readLabel(typed ?? '');
  return { label: label || undefined, preference: isStarred ? 1 : undefined };
}

/** The parts of an entry that are no field of a role. */
const NOT_FIELDS: ReadonlySet<string> = new Set(['label', 'value', 'formatted', 'extended']);

function entryFields(entry: SeriesEntry): Record<string, string | undefined> {
  const fields: Record<string, string | undefined> = {};
  for (const part in entry) if (!NOT_FIELDS.has(part)) fields[part] = entry[part];
  return fields;
}

/** The fields of a location. The formatted address only repeats the parts, unless there are none. */
function addressFields(entry: SeriesEntry): SeriesEntry {
  const fields = entryFields(entry);
  if (entry.extended) fields.street = joinFilled([fields.street, entry.extended], '\n');
  const { street, city, poBox, postalCode, state, country } = fields;
  if (!(street || city || poBox || postalCode || state || country)) fields.street = entry.formatted;
  return fields;
}

/** `Kind` is written only for a phone at a location whose name ends in "fax". */
function phoneOf(entry: SeriesEntry): PhoneDraft {
  const { label, preference } = entryLabel(entry);
  const place = entry.kind === 'phone' ? undefined : faxLocationLabel(label ?? '');
  return { label: (place ?? label) || undefined, preference, number: entry.value ?? '', isFax: place !== undefined };
}

export function addRoleEntries(draft: PersonDraft, entries: RowValues['entries']): void {
  for (const entry of entries.get(SERIES.emails) ?? []) {
    const { label, preference } = entryLabel(entry);
    const extras = Object.entries(entryFields(entry)).map(([key, value]) => ({ key, value }));
    draft.emails.push({ label, preference, address: entry.value ?? '', extras });
  }
  for (const entry of entries.get(SERIES.phones) ?? [])
    for (const value of splitPhones(entry.value ?? '')) draft.phones.push(phoneOf({ ...entry, value }));
  for (const entry of entries.get(SERIES.addresses) ?? []) {
    const { label, preference } = entryLabel(entry);
    draft.addresses.push({ label, preference, fields: addressFields(entry) });
  }
  draft.systems = entries
    .get(SERIES.systems)
    ?.map((entry) => ({ label: entryLabel(entry).label, fields: entryFields(entry) }));
}

function exactName(label: string | undefined): string {
  return nameOf(label ?? '') || NO_LABEL;
}

/**
 * The roles in a row that Rolebook exported. Nothing is guessed: labels keep their spelling, and no email is given a
 * location.
 */
export function exactRoles({ draft, singles, entries }: RowValues, warn: Warn): RoleRecord[] {
  const refuse = ({ collection }: RoleType): never => {
    throw fileLimitExceeded(draft.line, `the row has more ${collection.name}`, limits.rolesInDefaultCollection);
  };
  const emails = new RoleList(email, warn, refuse);
  const locations = new RoleList(location, warn, refuse);
  const systems = new RoleList(system, warn, refuse);
  const add = (roles: RoleList, entry: SeriesEntry) => roles.add(exactName(entryLabel(entry).label))?.values;
  const locationNamed = (name: string) => (locations.byName.get(name) ?? locations.add(name))?.values;
  for (const entry of entries.get(SERIES.emails) ?? [])
    if (entry.value) add(emails, entry)?.set({ address: entry.value, ...entryFields(entry) });
  for (const entry of entries.get(SERIES.addresses) ?? []) add(locations, entry)?.set(addressFields(entry));
  for (const { label, number, isFax } of (entries.get(SERIES.phones) ?? []).map(phoneOf))
    if (isVisible(number)) locationNamed(exactName(label))?.append(isFax ? 'faxes' : 'phones', number);
  const company = singles.get('company');
  if (company && !singles.has('ownOrganization')) locationNamed(WORK)?.set({ organization: company });
  for (const entry of entries.get(SERIES.systems) ?? []) add(systems, entry)?.set(entryFields(entry));
  return [...emails.records(), ...locations.records(), ...systems.records()];
}

export function addAttributeEntries({ draft, entries }: RowValues, warn: Warn): void {
  for (const [key, series] of ATTRIBUTE_SERIES) {
    for (const entry of entries.get(series) ?? []) {
      const { label } = entryLabel(entry);
      // The label is stored as vCard's are, so that either format writes it out again.
      const parameters = label && formatParameters([{ name: 'X-ABLABEL', value: label }]);
      draft.extras.push({ key, value: entry.value ?? '', parameters });
    }
  }
  for (const { label, value } of entries.get(SERIES.customFields) ?? []) {
    if (label && namesSecret(label)) warn(`The custom field ${quote(label)} looks like a password, and is left out.`);
    else draft.extras.push({ key: label || 'custom', value: value ?? '' });
  }
}
