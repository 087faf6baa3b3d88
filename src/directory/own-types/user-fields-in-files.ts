// No file format knows of the own fields of users, but each can hold any attribute. So in a file they are attributes.

import type { ExportedRole, LeaveOut } from '../../formats/exported-record.js';
import type { ColumnChoice, ColumnMapping, PersonRecord, ReadEvent, Warn } from '../../formats/record.js';
import { spellingOf } from '../../formats/text/words.js';
import { quote, RolebookError } from '../../model/errors.js';
import type { Attribute } from '../../model/item/item.js';
import type { Catalog } from '../../model/roles/catalog.js';
import { checkField } from '../../model/roles/given.js';
import { MIRRORS } from '../../model/roles/mirrors.js';

const AS_ATTRIBUTE = 'attribute:';

/** The attribute that carries a field. A field called `title` must not take the place of the job title. */
function attributeKeyOf(field: string): string {
  return MIRRORS.some(({ attribute }) => attribute === field) ? `user.${field}` : field;
}

/** A user as a format's writer gets them. */
export function withUserFieldsAsAttributes(catalog: Catalog, person: ExportedRole, leaveOut: LeaveOut): ExportedRole {
  if (!catalog.userFields) return person;
  const [given, values] = [{ ...person.given }, { ...person.values }];
  const carried: Attribute[] = [];
  for (const name in catalog.userFields) {
    if (given[name] !== undefined) carried.push({ key: attributeKeyOf(name), values: [given[name]].flat() });
    delete given[name];
    delete values[name];
  }
  const others = person.attributes.filter(({ key }) => !carried.some((field) => field.key === key));
  if (others.length < person.attributes.length) leaveOut('attributes that have the name of a field in userFields');
  return { ...person, given, values, attributes: [...others, ...carried] };
}

/** Reads a file with `read`, and moves the attributes that carry own fields into those fields. */
export function readWithUserFields(
  catalog: Catalog,
  chosen: readonly ColumnChoice[] | undefined,
  read: (columns: readonly ColumnChoice[] | undefined) => AsyncIterable<ReadEvent>,
): AsyncIterable<ReadEvent> {
  const names = Object.keys(catalog.userFields ?? {});
  if (names.length === 0) return read(chosen);
  const targetOf = (name: string): string => AS_ATTRIBUTE + attributeKeyOf(name);
  // A header that is spelled like a field, such as `Cost Centre`, fills it, unless a later choice says otherwise.
  const byHeader = names.map(
    (name) => ({ column: name, field: targetOf(name), isSaved: true, isUserField: true }) as const,
  );
  const columns = (chosen ?? []).map((choice) => {
    const { field: typed } = choice;
    const name = names.includes(typed) ? typed : names.find((each) => spellingOf(each) === spellingOf(typed));
    return name === undefined ? choice : { ...choice, field: targetOf(name) };
  });
  return movingUserFields(catalog, names, read([...byHeader, ...columns]));
}

async function* movingUserFields(
  catalog: Catalog,
  names: readonly string[],
  events: AsyncIterable<ReadEvent>,
): AsyncGenerator<ReadEvent> {
  const fieldsByKey = new Map(names.map((name) => [attributeKeyOf(name), name]));

  function fieldOfColumn({ field }: ColumnMapping): string | undefined {
    return field.startsWith(AS_ATTRIBUTE) ? fieldsByKey.get(field.slice(AS_ATTRIBUTE.length)) : undefined;
  }

  for await (const event of events) {
    if (event.kind === 'columns') {
      yield { ...event, columns: event.columns.map((each) => ({ ...each, field: fieldOfColumn(each) ?? each.field })) };
    } else if (event.kind === 'person') {
      const warnings: ReadEvent[] = [];
      const warn: Warn = (message) => void warnings.push({ kind: 'warning', line: event.line, message });
      const person = withUserFields(catalog, event, fieldsByKey, warn);
      yield* [...warnings, person];
    } else yield event;
  }
}

/** As with any field, a value that is refused stays in its attribute, and does not fail the record. */
function withUserFields(
  catalog: Catalog,
  record: PersonRecord,
  fieldsByKey: ReadonlyMap<string, string>,
  warn: Warn,
): PersonRecord {
  const fields = { ...record.fields };
  const attributes = record.attributes.filter(({ key, values }) => {
    const name = fieldsByKey.get(key);
    if (name === undefined || name in fields) return true;
    const isList = catalog.user.fields[name]?.kind === 'list';
    let fault = `The field ${name} holds one value, and the record has ${values.length}.`;
    try {
      if (isList || values.length === 1) {
        const sent = isList ? values : (values[0] as string);
        // The import checks it again, and a check need not accept its own result.
        checkField(catalog.user, name, sent);
        fields[name] = sent;
        return false;
      }
    } catch (error) {
      if (!(error instanceof RolebookError)) throw error;
      fault = error.message;
    }
    warn(`${fault} It is kept in the attribute ${quote(key)}.`);
    return true;
  });
  return { ...record, fields, attributes };
}
