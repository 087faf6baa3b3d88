import { email } from '../../../model/roles/email.js';
import { isWritable } from '../../../model/roles/fields.js';
import { location } from '../../../model/roles/location.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { system } from '../../../model/roles/system.js';
import { capitalise } from '../../../model/text.js';
import { spellingOf } from '../../text/words.js';

/** One of Google's sets of numbered columns, such as `Phone 1 - Label` and `Phone 1 - Value`. */
export interface ColumnSeries {
  readonly title: string;
  /** Where its values go, as the summary of an import shows it. */
  readonly field: string;
  /** Google's own columns: the part of an entry that each holds, and the end of its header. */
  readonly googleParts: Readonly<Record<string, string>>;
  /** Rolebook's extra columns, which are written only if some person needs them. */
  readonly ownParts: Readonly<Record<string, string>>;
}

/** The cells of one number in a series, by part. */
export type SeriesEntry = Readonly<Record<string, string | undefined>>;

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

export const EMAILS: ColumnSeries = {
  title: 'E-mail',
  field: 'email',
  googleParts: PAIR,
  ownParts: otherFields(email, ['address']),
};
export const PHONES: ColumnSeries = { title: 'Phone', field: 'phone', googleParts: PAIR, ownParts: { kind: 'Kind' } };
export const ADDRESSES: ColumnSeries = {
  title: 'Address',
  field: 'location',
  googleParts: ADDRESS_PARTS,
  ownParts: otherFields(location, Object.keys(ADDRESS_PARTS)),
};
export const CUSTOM_FIELDS: ColumnSeries = {
  title: 'Custom Field',
  field: 'attribute',
  googleParts: PAIR,
  ownParts: {},
};
export const SYSTEMS: ColumnSeries = {
  title: 'System',
  field: 'system',
  googleParts: { label: 'Label' },
  ownParts: otherFields(system, []),
};

/** Series whose values are those of one attribute, by its key. */
export const ATTRIBUTE_SERIES: ReadonlyMap<string, ColumnSeries> = new Map(
  Object.entries({ relation: 'Relation', url: 'Website', event: 'Event' }).map(([key, title]) => [
    key,
    { title, field: `attribute:${key}`, googleParts: PAIR, ownParts: {} },
  ]),
);

/** In the order of their columns. */
export const SERIES: readonly ColumnSeries[] = [
  EMAILS,
  PHONES,
  ADDRESSES,
  ...ATTRIBUTE_SERIES.values(),
  CUSTOM_FIELDS,
  SYSTEMS,
];

export interface NumberedColumn {
  readonly series: ColumnSeries;
  readonly number: number;
  readonly part: string;
}

const PARTS: ReadonlyMap<string, Omit<NumberedColumn, 'number'>> = new Map(
  SERIES.flatMap((series) =>
    // The older layout says Type for Label.
    [['label', 'Type'] as const, ...Object.entries({ ...series.googleParts, ...series.ownParts })].map(
      ([part, title]) => [`${spellingOf(series.title)} ${spellingOf(title)}`, { series, part }] as const,
    ),
  ),
);

export function numberedColumn(spelling: string): NumberedColumn | undefined {
  const [, title, number, part] = /^([a-z]+)(\d{1,6})([a-z]+)$/.exec(spelling) ?? [];
  const found = PARTS.get(`${title} ${part}`);
  return found && { ...found, number: Number(number) };
}
