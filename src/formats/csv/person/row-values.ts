import { quote } from '../../../model/errors.js';
import { joinFilled } from '../../../model/text.js';
import { RecordSize } from '../../limits.js';
import { appendTo, getOrAdd } from '../../maps.js';
import { emptyDraft, type Labelled, type PersonDraft } from '../../person/draft.js';
import type { Warn } from '../../record.js';
import { readList } from '../cells.js';
import type { ColumnSeries, SeriesEntry } from '../columns/numbered.js';
import { ADDRESS_FIELDS, filledField } from '../columns/targets.js';
import { blankHeader, type TableColumn, type TableLayout } from '../layout/layout.js';
import { isAlsoAttribute } from '../layout/report.js';
import { splitLabel } from '../values/contact-labels.js';
import { proxyAddressesIn, readServerId } from '../values/directory-values.js';
import { groupsIn } from '../values/groups.js';
import { isWordOf, mayBePhones, phoneFault, splitEmails, splitPhones } from '../values/shapes.js';

/** The cells of one row, grouped by the targets of their columns. */
export interface RowValues {
  readonly draft: PersonDraft;
  /** The fields that hold one value. */
  readonly singles: Map<string, string>;
  readonly entries: Map<ColumnSeries, SeriesEntry[]>;
}

type EntryParts = Record<string, string>;

/** Bounds the search for repeated addresses. */
const MOST_COMPARED = 100;
const HOUSE_NUMBERS: ReadonlySet<string> = new Set(['numberBeforeStreet', 'numberAfterStreet']);
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** `texts` are the row's cells as read, with placeholders blank. */
export function classifyCells(layout: TableLayout, texts: readonly string[], line: number, warn: Warn): RowValues {
  const draft = emptyDraft(line);
  const singles = new Map<string, string>();
  const addresses = new Map<string, Labelled & { readonly parts: EntryParts }>();
  const numbered = new Map<string, { readonly series: ColumnSeries; readonly parts: EntryParts }>();
  const size = new RecordSize(line);
  const listIn = (text: string): string[] => {
    const values = readList(text);
    for (const _ of values) size.addProperty();
    return values;
  };

  const addPhones = (text: string, label?: string, preference?: number, isFax?: boolean): void => {
    for (const phone of listIn(text).flatMap(splitPhones).map(splitLabel)) {
      const fault = phoneFault(phone.value);
      if (fault) warn(fault);
      draft.phones.push({ label: phone.label ?? label, preference, number: phone.value, isFax: phone.isFax ?? isFax });
    }
  };
  /** Two columns often repeat an address: the main one and an alias, or a form's own and the one that it asks for. */
  const addEmail = (address: string, label?: string, preference?: number): void => {
    const folded = address.toLowerCase();
    const same = draft.emails.findIndex((email) => email.address.toLowerCase() === folded);
    if (same < 0) draft.emails.push({ label, preference, address });
    else if (preference) draft.emails[same] = { address, ...draft.emails[same], preference };
  };

  /** Returns false if the cell's place is taken. */
  function place(column: TableColumn, text: string): boolean {
    const { detail: label, entryKey } = column;
    const preference = column.isPreferred ? 1 : undefined;
    if (column.numbered) {
      const { series, part } = column.numbered;
      return addPart(getOrAdd(numbered, entryKey, () => ({ series, parts: {} })).parts, part, text);
    }
    const field = fieldOf(column, text);
    switch (field) {
      case 'attribute':
      case 'objectClass':
        draft.extras.push({ key: label ?? column.header, value: text });
        return true;
      case 'title':
        draft.extras.push({ key: 'title', value: text });
        return true;
      case 'email':
        for (const part of listIn(text).flatMap(splitEmails)) {
          const { value: address, label: ownLabel = label } = part.includes('@') ? splitLabel(part) : { value: part };
          if (column.hasPhonesToo && mayBePhones(part)) addPhones(part);
          else if (column.isGuess || (label === undefined && draft.emails.length < MOST_COMPARED))
            addEmail(address, ownLabel, preference);
          else draft.emails.push({ label: ownLabel, preference, address });
        }
        return true;
      case 'proxyAddresses':
        for (const address of proxyAddressesIn(text)) addEmail(address);
        return true;
      case 'targetAddress':
        if (draft.emails.length === 0) for (const address of proxyAddressesIn(text)) addEmail(address);
        return false;
      case 'phone':
      case 'fax':
        if (!/\p{Nd}/u.test(text)) {
          warn(`${quote(text)} is not a phone number. It is kept in the attribute ${quote(column.header)}.`);
          return false;
        }
        addPhones(text, label, preference, field === 'fax');
        return true;
      case 'groups':
        for (const name of groupsIn(text, layout.dialect)) {
          size.addProperty();
          draft.groups.add(name);
        }
        return true;
      case 'group':
        if (label === undefined) draft.groups.add(text);
        return true;
      case 'serverId':
        return addSingle(singles, 'id', readServerId(text));
      case 'dn':
        singles.set(field, text);
        return false;
      case 'ownOrganization':
        return addSingle(singles, field, text);
      case 'ignore':
        return true;
    }
    if (ADDRESS_FIELDS.has(field) || HOUSE_NUMBERS.has(field))
      return addPart(getOrAdd(addresses, entryKey, () => ({ label, preference, parts: {} })).parts, field, text);
    const filled = field === 'secondSurname' ? field : filledField({ field });
    // The manager and the status are read from the row as a whole.
    if (filled === 'manager' || filled === 'active') return !isAlsoAttribute(column);
    return addSingle(singles, filled, text);
  }

  for (const column of layout.readingOrder) {
    const text = texts[column.index];
    if (text && !place(column, text)) draft.extras.push({ key: column.header, value: text });
  }
  for (let index = layout.columns.length; index < texts.length; index++) {
    if (!texts[index]) continue;
    const advice = 'If a cell holds the separator, put it in quotes';
    warn(`The row has more cells than the header. ${advice}. The cells past the header are kept as attributes.`);
    draft.extras.push({ key: blankHeader(index), value: texts[index] });
  }

  for (const { label, preference, parts } of addresses.values())
    draft.addresses.push({ label, preference, fields: mergeAddressColumn(withHouseNumber(parts)) });
  const entries = new Map<ColumnSeries, SeriesEntry[]>();
  for (const { series, parts } of numbered.values()) {
    for (const entry of hasList(parts) ? entriesIn(parts, listIn) : [parts]) appendTo(entries, series, entry);
  }
  return { draft, singles, entries };
}

/** `Title` and `uid` are each used for two things, which their values tell apart. */
function fieldOf({ field, spelling, isChosen }: TableColumn, text: string): string {
  if (isChosen) return field;
  if (field === 'title' && isWordOf('courtesies', text)) return 'courtesy';
  return spelling === 'uid' && UUID.test(text) ? 'id' : field;
}

/** Returns false if the field already holds something else. */
function addSingle(singles: Map<string, string>, field: string, text: string): boolean {
  const before = singles.get(field);
  if (before !== undefined && field !== 'description') return before === text;
  singles.set(field, before === undefined ? text : `${before}\n\n${text}`);
  return true;
}

function addPart(parts: EntryParts, part: string, text: string): boolean {
  const before = parts[part];
  const separator = HOUSE_NUMBERS.has(part) ? ' ' : (part === 'street' || part === 'address') && '\n';
  if (before !== undefined && !separator) return before === text;
  parts[part] = before === undefined ? text : `${before}${separator}${text}`;
  return true;
}

/** Adds the house number to the first line of the street, unless that has it already. */
function withHouseNumber(all: EntryParts): EntryParts {
  if (all.numberBeforeStreet === undefined && all.numberAfterStreet === undefined) return all;
  const { numberBeforeStreet: before, numberAfterStreet: after, ...parts } = all;
  const part = parts.street === undefined ? 'address' : 'street';
  const [line = '', ...rest] = parts[part]?.split('\n') ?? [];
  if (` ${line} `.includes(` ${joinFilled([before, after])} `)) return parts;
  return { ...parts, [part]: [joinFilled([before, line, after]), ...rest].join('\n') };
}

/** A column `Address` holds the street, or beside a column `Street` perhaps the whole address over again. */
function mergeAddressColumn(all: EntryParts): SeriesEntry {
  if (all.address === undefined) return all;
  const { address, ...parts } = all;
  const { street, city } = parts;
  const isRepeat = street !== undefined && address.startsWith(street) && address.includes(city ?? '');
  return isRepeat ? parts : { ...parts, street: joinFilled([address, street], '\n') };
}

function hasList(parts: EntryParts): boolean {
  for (const part in parts) if (parts[part]?.includes(':::')) return true;
  return false;
}

/** Parallel lists give several entries. A single label holds for them all. */
function entriesIn(parts: EntryParts, listIn: (text: string) => string[]): SeriesEntry[] {
  const lists = Object.entries(parts).map(([part, text]) => [part, listIn(text)] as const);
  return Array.from({ length: Math.max(...lists.map(([, values]) => values.length)) }, (_, index) =>
    Object.fromEntries(lists.map(([part, values]) => [part, values[index] ?? (part === 'label' ? values[0] : '')])),
  );
}
