import type { Attribute } from '../../../model/item/item.js';
import type { RecordFields, RoleRecord } from '../../record.js';
import { PARAMETERS_SUFFIX } from '../record-values.js';
import { ATTRIBUTE_PREFIX, FIELD_PREFIX, fingerprintOf } from './supplement.js';

/** What a person and a group have in common, as far as a supplement goes. */
export interface RecordContent {
  readonly name: string;
  readonly key?: string;
  readonly description?: string;
  readonly groups?: readonly string[];
  readonly fields?: RecordFields;
  readonly attributes?: readonly Attribute[];
  readonly roles?: readonly RoleRecord[];
}

/** A record's values other than its roles, by name: `name`, `.surname` for a field, `@title` for an attribute. */
export type RecordCells = Map<string, unknown>;

export function cellsOf(record: RecordContent): RecordCells {
  const { name, key, description, groups = [], fields = {}, attributes = [] } = record;
  const cells: RecordCells = new Map();
  cells.set('name', name).set('key', key).set('description', description).set('groups', groups);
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
  // A copy of an entry under another name is another person.
  if (cell === 'key') return 'name';
  return cell.endsWith(PARAMETERS_SUFFIX) ? cell.slice(0, -PARAMETERS_SUFFIX.length) : '';
}
