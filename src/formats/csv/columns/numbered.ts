import { email } from '../../../model/roles/email.js';
import { isWritable } from '../../../model/roles/fields.js';
import { location } from '../../../model/roles/location.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { system } from '../../../model/roles/system.js';
import { capitalise } from '../../../model/text.js';
import { spellingOf } from '../../text/words.js';

/** One of Google's sets of numbered columns, such as `Phone 1 - Label` and `Phone 1 - Value`. */
export interface Series {
  readonly title: string;
  /** Where its values go, in the words of the summary. */
  readonly field: string;
  /** Google's own columns: the part of an entry that each holds, and the end of its header. */
  readonly usual: Readonly<Record<string, string>>;
  /** Columns of ours, which are written only if someone needs them. */
  readonly further: Readonly<Record<string, string>>;
}

/** The cells of one number in a series, by part. */
export type Entry = Readonly<Record<string, string | undefined>>;

/** `pgpKey` gives `Pgp Key`. */
function titleOf(field: string): string {
  return capitalise(field.replace(/[A-Z]/g, ' $&'));
}

function otherFields({ fields }: RoleType, usual: readonly string[]): Record<string, string> {
  const others = Object.entries(fields).filter(
    ([name, field]) => isWritable(field) && field.kind !== 'list' && !usual.includes(name),
  );
  return Object.fromEntries(others.map(([name]) => [name, titleOf(name)]));
}

const PAIR = { label: 'Label', value: 'Value' };
const ADDRESS_PARTS = {
  label: 'Label',
  formatted: 'Formatted',
  street: 'Street',
  city: 'City',
  poBox: 'PO Box',
  state: 'Region',
  postalCode: 'Postal Code',
  country: 'Country',
  extended: 'Extended Address',
};

export const EMAILS: Series = {
  title: 'E-mail',
  field: 'email',
  usual: PAIR,
  further: otherFields(email, ['address']),
};
export const PHONES: Series = { title: 'Phone', field: 'phone', usual: PAIR, further: { kind: 'Kind' } };
export const ADDRESSES: Series = {
  title: 'Address',
  field: 'location',
  usual: ADDRESS_PARTS,
  further: otherFields(location, Object.keys(ADDRESS_PARTS)),
};
export const CUSTOM_FIELDS: Series = { title: 'Custom Field', field: 'attribute', usual: PAIR, further: {} };
export const SYSTEMS: Series = {
  title: 'System',
  field: 'system',
  usual: { label: 'Label' },
  further: otherFields(system, []),
};

/** Series whose values are those of one attribute, by its key. */
export const ATTRIBUTE_SERIES: ReadonlyMap<string, Series> = new Map(
  Object.entries({ relation: 'Relation', url: 'Website', event: 'Event' }).map(([key, title]) => [
    key,
    { title, field: `attribute:${key}`, usual: PAIR, further: {} },
  ]),
);

/** In the order of their columns. */
export const SERIES: readonly Series[] = [
  EMAILS,
  PHONES,
  ADDRESSES,
  ...ATTRIBUTE_SERIES.values(),
  CUSTOM_FIELDS,
  SYSTEMS,
];

export interface NumberedColumn {
  readonly series: Series;
  readonly number: number;
  readonly part: string;
}

const PARTS: ReadonlyMap<string, Omit<NumberedColumn, 'number'>> = new Map(
  SERIES.flatMap((series) =>
    // The older layout says Type for Label.
    [['label', 'Type'] as const, ...Object.entries({ ...series.usual, ...series.further })].map(
      ([part, title]) => [`${spellingOf(series.title)} ${spellingOf(title)}`, { series, part }] as const,
    ),
  ),
);

export function numberedColumn(spelling: string): NumberedColumn | undefined {
  const [, title, number, part] = /^([a-z]+)(\d{1,6})([a-z]+)$/.exec(spelling) ?? [];
  const found = PARTS.get(`${title} ${part}`);
  return found && { ...found, number: Number(number) };
}
