import { email } from '../../../model/roles/email.js';
import { isWritable } from '../../../model/roles/fields.js';
import { location } from '../../../model/roles/location.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { system } from '../../../model/roles/system.js';
import { capitalise } from '../../../model/text.js';
import { spellingOf } from '../../text/words.js';

/** The end of the header for each part of an entry. */
type HeaderEnds = Readonly<Record<string, string>>;

/** One of Google's sets of numbered columns, such as `Phone 1 - Label` and `Phone 1 - Value`. */
export interface ColumnSeries {
  readonly title: string;
  /** Where its values go, as the summary of an import shows it. */
  readonly field: string;
  readonly googleParts: HeaderEnds;
  /** Rolebook's extra columns, which are written only if some person needs them. */
  readonly ownParts: HeaderEnds;
}

/** The cells of one number in a series, by part. */
export type SeriesEntry = Readonly<Record<string, string | undefined>>;

/** The headers for a type's remaining fields: `pgpKey` gives `Pgp Key`. */
function otherFields({ fields }: RoleType, usual: readonly string[]): HeaderEnds {
  const others = Object.entries(fields).filter(
    ([name, field]) => isWritable(field) && field.kind !== 'list' && !usual.includes(name),
  );
  return Object.fromEntries(others.map(([name]) => [name, capitalise(name.replace(/[A-Z]/g, ' $&'))]));
}

const PAIR = { label: 'Label', value: 'Value' };
const POSTAL = {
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

function columnSeries(title: string, field: string, googleParts: HeaderEnds, ownParts: HeaderEnds = {}): ColumnSeries {
  return { title, field, googleParts, ownParts };
}

/** In the order of their columns. */
export const SERIES = {
  emails: columnSeries('E-mail', 'email', PAIR, otherFields(email, ['address'])),
  phones: columnSeries('Phone', 'phone', PAIR, { kind: 'Kind' }),
  addresses: columnSeries('Address', 'location', POSTAL, otherFields(location, Object.keys(POSTAL))),
  relations: columnSeries('Relation', 'attribute:relation', PAIR),
  websites: columnSeries('Website', 'attribute:url', PAIR),
  events: columnSeries('Event', 'attribute:event', PAIR),
  customFields: columnSeries('Custom Field', 'attribute', PAIR),
  systems: columnSeries('System', 'system', { label: 'Label' }, otherFields(system, [])),
};

/** Series whose values are those of one attribute, by its key. */
export const ATTRIBUTE_SERIES: ReadonlyMap<string, ColumnSeries> = new Map(
  Object.entries({ relation: SERIES.relations, url: SERIES.websites, event: SERIES.events }),
);

export interface NumberedColumn {
  readonly series: ColumnSeries;
  readonly number: number;
  readonly part: string;
}

const PARTS: ReadonlyMap<string, Omit<NumberedColumn, 'number'>> = new Map(
  Object.values(SERIES).flatMap((series) =>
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
