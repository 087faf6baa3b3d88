import { quote } from '../../../model/errors.js';
import { joinFilled } from '../../../model/text.js';
import type { Labelled, PersonDraft, PhoneDraft } from '../../person/draft.js';
import type { Warn } from '../../person/record-values.js';
import { namesSecret } from '../../text/words.js';
import { formatParameters } from '../../vcard/property-head.js';
import { faxLocationLabel, readLabel } from '../cells.js';
import {
  ADDRESSES,
  ATTRIBUTE_SERIES,
  CUSTOM_FIELDS,
  EMAILS,
  PHONES,
  type SeriesEntry,
  SYSTEMS,
} from '../columns/numbered.js';
import type { RowValues } from './row-values.js';

// Adds the entries of Google's numbered columns to the draft of a person.

export function entryLabel({ label: typed }: SeriesEntry): Labelled {
  const { label, isStarred } = readLabel(typed ?? '');
  return { label: label || undefined, preference: isStarred ? 1 : undefined };
}

/** The parts of an entry that are no field of a role. */
const NOT_FIELDS: ReadonlySet<string> = new Set(['label', 'value', 'formatted', 'extended']);

export function entryFields(entry: SeriesEntry): Record<string, string | undefined> {
  const fields: Record<string, string | undefined> = {};
  for (const part in entry) if (!NOT_FIELDS.has(part)) fields[part] = entry[part];
  return fields;
}

/** The fields of a location. The formatted address only repeats the parts, unless there are none. */
export function addressFields(entry: SeriesEntry): SeriesEntry {
  const fields = entryFields(entry);
  if (entry.extended) fields.street = joinFilled([fields.street, entry.extended], '\n');
  const { street, city, poBox, postalCode, state, country } = fields;
  if (!(street || city || poBox || postalCode || state || country)) fields.street = entry.formatted;
  return fields;
}

/** `Kind` is written only for a phone at a location whose name ends in "fax". */
export function phoneOf(entry: SeriesEntry): PhoneDraft {
  const { label, preference } = entryLabel(entry);
  const place = entry.kind === 'phone' ? undefined : faxLocationLabel(label ?? '');
  return { label: (place ?? label) || undefined, preference, number: entry.value ?? '', isFax: place !== undefined };
}

export function addRoleEntries(draft: PersonDraft, entries: RowValues['entries']): void {
  for (const entry of entries.get(EMAILS) ?? []) {
    const { label, preference } = entryLabel(entry);
    const extras = Object.entries(entryFields(entry)).map(([key, value]) => ({ key, value }));
    draft.emails.push({ label, preference, address: entry.value ?? '', extras });
  }
  for (const entry of entries.get(PHONES) ?? []) draft.phones.push(phoneOf(entry));
  for (const entry of entries.get(ADDRESSES) ?? []) {
    const { label, preference } = entryLabel(entry);
    draft.addresses.push({ label, preference, fields: addressFields(entry) });
  }
  draft.systems = entries
    .get(SYSTEMS)
    ?.map((entry) => ({ label: entryLabel(entry).label, fields: entryFields(entry) }));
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
  for (const { label, value } of entries.get(CUSTOM_FIELDS) ?? []) {
    if (label && namesSecret(label)) warn(`The custom field ${quote(label)} looks like a password, and is left out.`);
    else draft.extras.push({ key: label || 'custom', value: value ?? '' });
  }
}
