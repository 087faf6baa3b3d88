import { parseBirth } from '../../../model/person/birth.js';
import { user } from '../../../model/roles/user.js';
import { fold } from '../../../model/text.js';
import { personOf, warningsAt } from '../../person/build.js';
import type { PersonDraft } from '../../person/draft.js';
import type { Emit } from '../../record.js';
import { dateFromParts } from './dates.js';
import { addAttributeEntries, addRoleEntries, exactRoles } from './entries.js';
import { NAMING_FIELDS } from './header.js';
import type { TableLayout } from './layout.js';
import { classifyCells, type RowValues } from './row-values.js';

/** A shorter key may be a mere row number. This is the length of a UUID without its hyphens. */
const SHORTEST_GLOBAL_KEY = 32;

/** Emits the person in one row. `texts` are its cells as read, with placeholders blank and dates resolved. */
export function emitPerson(layout: TableLayout, texts: readonly string[], line: number, emit: Emit): void {
  const warn = warningsAt(line, emit);
  const row = classifyCells(layout, texts, line, warn);
  const { draft, singles, entries } = row;
  addAttributeEntries(row, warn);
  fillFields(row, layout);

  // A row or column that someone added to Rolebook's export is read like any other table's.
  const isOurs = layout.program === 'rolebook' && singles.has('login') && !hasRoles(draft);
  if (!isOurs) {
    draft.company = singles.get('company');
    addRoleEntries(draft, entries);
  }
  if (!hasRoles(draft) && ![...singles.keys()].some((field) => NAMING_FIELDS.has(field))) {
    warn('The row has no name, email, phone or address, and is left out.');
    return;
  }
  draft.origin = `csv ${layout.program}`;
  const person = personOf(draft, warn);
  const isChosen = layout.columns.some((column) => column.field === 'id' && column.isChosen);
  const isLocal =
    person.key !== undefined && person.key.length < SHORTEST_GLOBAL_KEY && !isChosen && layout.program !== 'rolebook';
  if (isOurs) emit({ ...person, roles: exactRoles(row, warn) });
  else emit(isLocal ? { ...person, keyIsLocal: true } : person);
}

function hasRoles({ emails, phones, addresses }: PersonDraft): boolean {
  return (
    emails.some(({ address }) => address) ||
    phones.some(({ number }) => number) ||
    addresses.some(({ fields }) => Object.values(fields).some(Boolean))
  );
}

function fillFields({ draft, singles }: RowValues, layout: TableLayout): void {
  const { fields } = draft;
  for (const [field, text] of singles) if (field in user.fields) fields[field] = text;
  draft.key = singles.get('id');
  draft.login = singles.get('login');
  draft.middleName = singles.get('middleName');
  resolveNameParts(fields, layout);

  const inParts = dateFromParts(singles.get('birthYear'), singles.get('birthMonth'), singles.get('birthDay'));
  if (fields.dateOfBirth !== undefined) draft.extras.push({ key: 'birthday', value: inParts });
  else if (inParts !== '') fields.dateOfBirth = inParts;
  // The spelling as typed is restored, unless the date has been edited since the export.
  const asTyped = singles.get('birthAsTyped');
  if (asTyped && parseBirth(asTyped) === parseBirth(fields.dateOfBirth ?? '')) fields.dateOfBirth = asTyped;
}

function resolveNameParts(fields: PersonDraft['fields'], layout: TableLayout): void {
  const { fullName, firstName, prefix, surname } = fields;
  if (prefix && surname?.startsWith(`${prefix} `)) fields.surname = surname.slice(prefix.length + 1);

  // `Name` beside only `Vorname` is the surname, and beside only `Surname` the first name.
  const part = firstName ?? surname;
  const missing = firstName === undefined ? 'firstName' : 'surname';
  if (!fullName || !part || layout.fields.has(missing) || fold(fullName).includes(fold(part))) return;
  if (!layout.hasBareName) return;
  fields[missing] = fullName;
  fields.fullName = undefined;
}
