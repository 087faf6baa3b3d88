import { oneLine } from '../../../model/text.js';
import type { NumberedColumn } from './numbered.js';

/** Where the cells of a column go. */
export interface ColumnTarget {
  readonly field: string;
  /** The label of an email, phone or address, the key of an attribute, the order of a date, or `/` for a group. */
  readonly detail?: string;
  readonly isPreferred?: boolean;
  readonly numbered?: NumberedColumn;
}

/** The target of an unrecognised header. Compared by identity, to tell it from a header known to be an attribute. */
export const UNKNOWN: ColumnTarget = { field: 'attribute' };
export const SECRET: ColumnTarget = { field: 'ignore' };

export const ADDRESS_FIELDS: ReadonlySet<string> = new Set(
  'address street city state postalCode poBox country countryCode'.split(' '),
);
/** The fields whose headers may have a label and a number. */
export const LABELLED_FIELDS: ReadonlySet<string> = new Set(['email', 'phone', 'fax', ...ADDRESS_FIELDS]);

/**
 * Fields of the vocabulary that are read in a way of their own, and the field that they fill in the end. Of several
 * columns for one field, those of a lower rank are read first.
 */
export const SPECIAL_FIELDS: ReadonlyMap<string, { readonly fills: string; readonly rank?: number }> = new Map(
  Object.entries({
    // Beside only one part of the name, this may be the other part.
    name: { fills: 'fullName' },
    surnameFirstName: { fills: 'fullName', rank: 1 },
    commonName: { fills: 'fullName', rank: 1 },
    secondSurname: { fills: 'surname' },
    numberBeforeStreet: { fills: 'street' },
    numberAfterStreet: { fills: 'street' },
    // A courtesy or a job title.
    title: { fills: 'attribute:title' },
    serverId: { fills: 'id', rank: -1 },
    principalName: { fills: 'login', rank: 1 },
    proxyAddresses: { fills: 'email', rank: 1 },
    // The address of a contact in Exchange, if they have no other.
    targetAddress: { fills: 'attribute', rank: 2 },
    inactive: { fills: 'active' },
    accountControl: { fills: 'active' },
    dn: { fills: 'attribute' },
    objectClass: { fills: 'attribute' },
    ownOrganization: { fills: 'company' },
    ownManager: { fills: 'manager' },
    ownActive: { fills: 'active' },
  }),
);

export function filledField({ field }: ColumnTarget): string {
  return SPECIAL_FIELDS.get(field)?.fills ?? field;
}

export const NAME_FIELDS: ReadonlySet<string> = new Set(['fullName', 'firstName', 'surname']);
/** The fields that tell who a row is about. */
export const NAMING_FIELDS: ReadonlySet<string> = new Set([
  ...NAME_FIELDS,
  ...'nickname login company email phone'.split(' '),
]);

/** Reads `phone:work`. */
export function parseTarget(text: string): ColumnTarget {
  const [field = '', ...rest] = text.split(':');
  return { field: field.trim(), detail: oneLine(rest.join(':')) || undefined };
}

/** A target in the words of `--column`. */
export function showTarget(target: ColumnTarget): string {
  const { field, detail, numbered } = target;
  if (numbered) return `${field} ${numbered.number} ${numbered.part}`;
  return detail === undefined ? filledField(target) : `${filledField(target)}:${detail}`;
}
