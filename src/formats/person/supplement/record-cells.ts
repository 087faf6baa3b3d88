import type { Attribute } from '../../../model/item/item.js';
import type { RecordFields, RoleRecord } from '../../record.js';
import { WORK } from '../naming.js';
import { PARAMETERS_SUFFIX } from '../record-values.js';
import { ATTRIBUTE_PREFIX, FIELD_PREFIX, fingerprintOf } from './supplement.js';

/** What a person and a group have in common, as far as a supplement goes. */
export interface RecordContent {
  readonly name: string;
  readonly key?: string;
  readonly description?: string;
  readonly groups?: readonly string[];
  readonly manager?: string;
  readonly active?: boolean;
  readonly fields?: RecordFields;
  readonly attributes?: readonly Attribute[];
  readonly roles?: readonly RoleRecord[];
}

/** A record's values other than its roles, by name: `name`, `.surname` for a field, `@title` for an attribute. */
export type RecordCells = Map<string, unknown>;

/** The company in the standard properties. It is no value of the record, but the user's `organization` depends on it. */
export const COMPANY = 'company';

export function cellsOf(record: RecordContent): RecordCells {
  const { name, key, description, groups = [], fields = {}, attributes = [] } = record;
  const cells: RecordCells = new Map();
  cells.set('name', name).set('key', key).set('description', description).set('groups', groups);
  cells.set('manager', record.manager).set('active', record.active);
  cells.set(
    COMPANY,
    record.roles?.find(({ name, fields }) => name === WORK && fields.organization)?.fields.organization,
  );
  for (const field in fields) cells.set(FIELD_PREFIX + field, fields[field]);
  for (const attribute of attributes) cells.set(ATTRIBUTE_PREFIX + attribute.key, attribute.values);
  return cells;
}

/** A hash of a cell and of the cell that it depends on, which shows whether either was edited. */
export function cellFingerprint(cells: RecordCells, cell: string): string {
  return fingerprintOf([cells.get(cell), cells.get(cellDependedOn(cell))]);
}

function cellDependedOn(cell: string): string {
  if (cell === `${FIELD_PREFIX}prefix`) return `${FIELD_PREFIX}surname`;
  if (cell === `${FIELD_PREFIX}organization`) return COMPANY;
  // A copy of an entry under another name is another person.
  if (cell === 'key') return 'name';
  return cell.endsWith(PARAMETERS_SUFFIX) ? cell.slice(0, -PARAMETERS_SUFFIX.length) : '';
}
