// The API keeps whatever a file holds. A form can ask, so it refuses what is surely a slip.
import type { Draft } from './draft';
import { FIELDS, phonesIn, type Section } from './sections';

function isDate(text: string): boolean {
  const [, year, month = '01', day = '01'] = /^(\d{4}|-(?=-\d\d-))(?:-(\d\d)(?:-(\d\d))?)?$/.exec(text) ?? [];
  const iso = `${year === '-' ? 2000 : year}-${month}-${day}`;
  const date = new Date(iso);
  return year !== undefined && date <= new Date() && date.toISOString().startsWith(iso);
}

export function faultOf(draft: Draft, section: Section, field: string): string | undefined {
  const { type, stored } = section;
  const changes = draft.changesOf(section);
  if (stored && !(field in changes)) return undefined;
  const text = changes[field] ?? '';
  if (field === 'dateOfBirth' && text && !isDate(text))
    return 'There is no such birthday. Write it as 1990-02-28, or as --02-28 without the year.';
  if (field === 'address' && !/^[^\s@]+@[^\s@]+$/.test(text)) return 'Give an email address, such as ada@example.org.';
  if (field === 'phoneNumbers' && phonesIn(text).some(({ number }) => !number.trim()))
    return 'Give a number for each phone, or remove it.';
  if (type === 'user' && !stored)
    return field === 'firstName' && !text && !changes.surname && !changes.fullName && !changes.name
      ? 'Give a name.'
      : undefined;
  if (field !== 'name') return undefined;
  if (!text) return type === 'user' ? 'Give a user name.' : 'Give a label.';
  const isTaken = draft.roles.some(
    (other) => other !== section && other.type === type && draft.textOf(other, 'name').trim() === text,
  );
  if (isTaken) return 'Another has this label. Pick a different one.';
  return !stored && type !== 'email' && Object.keys(changes).length === 1 ? 'Fill this in, or remove it.' : undefined;
}

export function hasFaults(draft: Draft): boolean {
  return [draft.user, ...draft.roles].some((section) =>
    [...FIELDS[section.type], 'phoneNumbers'].some((field) => faultOf(draft, section, field)),
  );
}
