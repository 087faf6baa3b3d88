import { quote } from '../../model/errors.js';
import { isFilled, joinFilled } from '../../model/text.js';
import type { Labelled, PersonDraft } from '../person/draft.js';
import type { Warn } from '../person/record-values.js';
import { namesSecret } from '../text/words.js';
import { formatParameters } from '../vcard/head.js';
import { faxPlace, readLabel } from './cells.js';
import { ADDRESSES, ATTRIBUTE_SERIES, CUSTOM_FIELDS, EMAILS, type Entry, PHONES } from './numbered.js';
import type { RowValues } from './row-values.js';

export function labelOf({ label: typed }: Entry): Labelled {
  const { label, isStarred } = readLabel(typed ?? '');
  return { label: label || undefined, preference: isStarred ? 1 : undefined };
}

/** The fields of a location. The formatted address only repeats the parts, unless there are none. */
export function addressFields({ label: _, formatted, extended, ...fields }: Entry): Entry {
  const street = extended ? joinFilled([fields.street, extended], '\n') : fields.street;
  const hasParts = [street, fields.city, fields.poBox, fields.postalCode, fields.state, fields.country].some(isFilled);
  return { ...fields, street: hasParts ? street : formatted };
}

/** `Kind` is written only for a phone at a location whose name ends in "fax". */
export function phoneOf(entry: Entry): Labelled & { readonly number: string; readonly isFax: boolean } {
  const { label, preference } = labelOf(entry);
  const place = entry.kind === 'phone' ? undefined : faxPlace(label ?? '');
  return { label: (place ?? label) || undefined, preference, number: entry.value ?? '', isFax: place !== undefined };
}

export function addRoleEntries(draft: PersonDraft, entries: RowValues['entries']): void {
  for (const entry of entries.get(EMAILS) ?? []) {
    const { label: _, value: address = '', ...others } = entry;
    const extras = Object.entries(others).map(([key, value]) => ({ key, value }));
    draft.emails.push({ ...labelOf(entry), address, extras });
  }
  for (const entry of entries.get(PHONES) ?? []) draft.phones.push(phoneOf(entry));
  for (const entry of entries.get(ADDRESSES) ?? []) {
    draft.addresses.push({ ...labelOf(entry), fields: addressFields(entry) });
  }
}

export function addAttributeEntries({ draft, entries }: RowValues, warn: Warn): void {
  for (const [key, series] of ATTRIBUTE_SERIES) {
    for (const entry of entries.get(series) ?? []) {
      const { label } = labelOf(entry);
      // As vCard's labels are kept, so that either format writes them out again.
      const parameters = label && formatParameters([{ name: 'X-ABLABEL', value: label }]);
      draft.extras.push({ key, value: entry.value ?? '', parameters });
    }
  }
  for (const { label, value } of entries.get(CUSTOM_FIELDS) ?? []) {
    if (label && namesSecret(label)) warn(`The custom field ${quote(label)} looks like a password, and is left out.`);
    else draft.extras.push({ key: label || 'custom', value: value ?? '' });
  }
}
