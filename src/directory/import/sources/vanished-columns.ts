// A column that a source's table no longer has leaves its values as they are. Those values are "frozen": each is written
// as a place and a name, such as `user surname`, `attribute title` or `location:work phones`. `*` stands for any.

import { labelName, labelOf } from '../../../formats/person/naming.js';
import type { ColumnMapping } from '../../../formats/record.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import { MIRRORS } from '../../../model/roles/mirrors.js';
import { user } from '../../../model/roles/user.js';
import { fold } from '../../../model/text.js';
import type { Draft } from '../../write/drafts.js';
import type { RecordSource, SuppliedValues } from '../provenance.js';

/** Each of these can change when the column of another goes. */
export const NAME_FIELDS: readonly string[] = ['fullName', 'firstName', 'prefix', 'surname'];

const GROUPS = 'groups *';

/** The location fields that a column fills, where they are not called as its target is. */
const LOCATION_FIELDS: Readonly<Record<string, readonly string[]>> = {
  phone: ['phones'],
  fax: ['faxes'],
  address: ['street', 'postalCode', 'city', 'state', 'country', 'countryCode'],
  country: ['country', 'countryCode'],
  location: ['*'],
};

/** A column is still there if its header is, or if a new header has its target. */
export function vanishedColumns(before: readonly ColumnMapping[], now: readonly ColumnMapping[]): ColumnMapping[] {
  const headersOf = (columns: readonly ColumnMapping[]) => new Set(columns.map(({ column }) => fold(column)));
  const [old, present] = [headersOf(before), headersOf(now)];
  const newTargets = now.flatMap(({ column, field }) => (old.has(fold(column)) ? [] : field));
  return before.filter(({ column, field }) => {
    if (present.has(fold(column)) || field === 'ignore') return false;
    const successor = newTargets.indexOf(field);
    if (successor >= 0) newTargets.splice(successor, 1);
    return successor < 0;
  });
}

/** The values that the vanished columns filled. */
export function valuesOfColumns(vanished: readonly ColumnMapping[], present: readonly ColumnMapping[]): string[] {
  const stated = new Set(present.map(({ field }) => `user ${field}`));
  const values = vanished.flatMap(({ field }) => valuesOfTarget(field));
  return [...new Set(values)].filter((value) => !stated.has(value));
}

/** `target` is as an import's summary shows it: `surname`, `phone:work`, `attribute:title` or `phone 2 value`. */
function valuesOfTarget(target: string): string[] {
  const [, field = '', detail, number] = /^([^: ]*)(?::(.*?))?( \d+ \w+)?$/s.exec(target) ?? [];
  const label = number === undefined ? labelName(detail) : '*';
  if (field === 'attribute')
    return [`attribute ${detail ?? '*'}`, ...(number && detail ? [`attribute ${detail}${number}`] : [])];
  if (field === 'groups' || field === 'group') return [GROUPS];
  if (field === email.type || field === 'system') return [`${field}:${label} *`];
  if (field === 'company') return ['user organization', `${location.type}:work organization`, 'email:* location'];
  if ([...NAME_FIELDS, 'middleName'].includes(field))
    return [...NAME_FIELDS.map((name) => `user ${name}`), ...(field === 'middleName' ? ['attribute middle-name'] : [])];
  if (field.startsWith('birth')) return ['user dateOfBirth'];
  const parts = LOCATION_FIELDS[field] ?? (field in location.fields && !(field in user.fields) ? [field] : undefined);
  if (parts) return [...parts.map((part) => `${location.type}:${label} ${part}`), 'email:* location'];
  return [`user ${field}`, `attribute ${MIRRORS.find((mirror) => mirror.field === field)?.attribute ?? field}`];
}

/** Whether a value of the user or role that `draft` describes came from a vanished column. */
export function isFrozen({ frozen }: RecordSource, draft: Draft, kind: keyof SuppliedValues, name: string): boolean {
  if (!frozen) return false;
  const { type } = draft.roleType;
  const places =
    type !== user.type ? [`${type}:${labelOf(draft.name)}`, `${type}:*`] : [kind === 'fields' ? 'user' : 'attribute'];
  const names = [name.replace(/;parameters$/, ''), '*'];
  return places.some((place) => names.some((each) => frozen.includes(`${place} ${each}`)));
}

export function areGroupsFrozen({ frozen }: RecordSource): boolean {
  return frozen?.includes(GROUPS) === true;
}
