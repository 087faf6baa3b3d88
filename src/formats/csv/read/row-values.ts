import { quote } from '../../../model/errors.js';
import { joinFilled } from '../../../model/text.js';
import { fileLimits, RecordSize } from '../../limits.js';
import { appendTo, getOrAdd } from '../../maps.js';
import { emptyDraft, type Labelled, type PersonDraft } from '../../person/draft.js';
import type { Warn } from '../../record.js';
import { readLabel, readList } from '../cells.js';
import type { ColumnSeries, SeriesEntry } from '../columns/numbered.js';
import { LABELLED_FIELDS } from '../columns/spellings.js';
import { blankHeader, type TableColumn, type TableLayout } from './layout.js';

/** The cells of one row, grouped by the targets of their columns. */
export interface RowValues {
  readonly draft: PersonDraft;
  /** The fields that hold one value. */
  readonly singles: Map<string, string>;
  readonly entries: Map<ColumnSeries, SeriesEntry[]>;
}

type EntryParts = Record<string, string>;

/** Of the groups that Google makes itself, these are the ones that people put their contacts in. */
const CHOSEN_SYSTEM_GROUPS = /^(?:family|friends|coworkers)$/i;
const COURTESY = /^(?:mrs?|ms|mx|miss|dr|prof|sir|dame|rev|herr|frau|dhr|mevr)\.?$/i;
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

  texts.forEach((text, index) => {
    if (text === '') return;
    const column = layout.columns[index];
    if (!column) {
      const advice = 'If a cell holds the separator, put it in quotes';
      warn(`The row has more cells than the header. ${advice}. The cells past the header are kept as attributes.`);
      draft.extras.push({ key: blankHeader(index), value: text });
      return;
    }
    const { detail: label, entryKey } = column;
    const field = fieldOf(column, text);
    const preference = column.isPreferred ? 1 : undefined;
    let isPlaced = true;
    if (column.numbered) {
      const { series, part } = column.numbered;
      isPlaced = addPart(getOrAdd(numbered, entryKey, () => ({ series, parts: {} })).parts, part, text);
    } else if (field === 'attribute') draft.extras.push({ key: label ?? column.header, value: text });
    else if (field === 'groups') for (const name of groupsIn(text, layout, size)) draft.groups.add(name);
    else if (field === 'email') for (const address of listIn(text)) draft.emails.push({ label, preference, address });
    else if (field === 'phone' || field === 'fax') {
      if (/^\d[.,]\d+e\+\d+$/i.test(text)) warn(`A spreadsheet has rounded the phone number ${quote(text)}.`);
      for (const number of listIn(text)) draft.phones.push({ label, preference, number, isFax: field === 'fax' });
    } else if (LABELLED_FIELDS.has(field)) {
      isPlaced = addPart(getOrAdd(addresses, entryKey, () => ({ label, preference, parts: {} })).parts, field, text);
    } else if (field !== 'ignore') isPlaced = addSingle(singles, field, text);
    if (!isPlaced) draft.extras.push({ key: column.header, value: text });
  });

  for (const { label, preference, parts } of addresses.values())
    draft.addresses.push({ label, preference, fields: mergeAddressColumn(parts) });
  const entries = new Map<ColumnSeries, SeriesEntry[]>();
  for (const { series, parts } of numbered.values()) {
    for (const entry of hasList(parts) ? entriesIn(parts, listIn) : [parts]) appendTo(entries, series, entry);
  }
  return { draft, singles, entries };
}

/** `Title` and `uid` are each used for two things, which their values tell apart. */
function fieldOf({ field, spelling, isChosen }: TableColumn, text: string): string {
  if (isChosen) return field;
  if (spelling === 'title' && COURTESY.test(text)) return 'courtesy';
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
  if (before !== undefined && part !== 'street' && part !== 'address') return before === text;
  parts[part] = before === undefined ? text : `${before}\n${text}`;
  return true;
}

/** A column `Address` holds the street, or beside a column `Street` perhaps the whole address over again. */
function mergeAddressColumn(all: EntryParts): SeriesEntry {
  if (all.address === undefined) return all;
  const { address, ...parts } = all;
  const { street, city } = parts;
  const isRepeat = street !== undefined && address.startsWith(street) && address.includes(city ?? '');
  return isRepeat ? parts : { ...parts, street: joinFilled([address, street], '\n') };
}

function groupsIn(text: string, { program }: TableLayout, size: RecordSize): string[] {
  const separators = program === 'outlook' ? ';' : /[;,\n]/;
  const isGoogleList = program === 'google' || program === 'rolebook' || text.includes(':::');
  return (isGoogleList ? readList(text) : text.split(separators, fileLimits.recordProperties + 1))
    .map((name) => {
      size.addProperty();
      return readLabel(name.trim());
    })
    .filter(({ label, isStarred }) => !isStarred || CHOSEN_SYSTEM_GROUPS.test(label))
    .map(({ label }) => label);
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
