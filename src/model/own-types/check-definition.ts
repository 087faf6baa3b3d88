import { targetField } from '../item/item.js';
import { PHOTO_ATTRIBUTE } from '../person/photo.js';
import { email } from '../roles/email.js';
import { location } from '../roles/location.js';
import { definitionError, identifierFault } from '../roles/role-type.js';
import { system } from '../roles/system.js';
import { user } from '../roles/user.js';
import { isFilled } from '../text.js';
import {
  ANYTHING,
  BOOLEAN,
  FUNCTION,
  isObject,
  type OptionRule,
  optional,
  type UntypedObject,
} from '../untyped-values.js';
import { clashOf, RESERVED_FIELDS, type RoleTypeNames } from './names.js';

// A definition may come from JavaScript, or from another copy of this package, so only its shape counts.

/** The types that a reference may point to. */
export const TARGETS = { email, location, system };

type Rules = Readonly<Record<string, OptionRule>>;

const TEXT: OptionRule = [(value) => typeof value === 'string' && isFilled(value), 'some text'];
const OBJECT: OptionRule = [isObject, 'an object'];

const DEFINITION: Rules = {
  type: TEXT,
  description: TEXT,
  collection: OBJECT,
  fields: OBJECT,
  derive: optional(FUNCTION),
  version: optional([(value) => Number.isSafeInteger(value) && (value as number) > 0, 'a whole number from 1']),
};
const COLLECTION: Rules = { type: TEXT, name: TEXT };
const FIELD: Rules = { kind: ANYTHING, description: TEXT };
const LIST: Rules = {
  ...FIELD,
  search: optional([(value) => value === 'words' || value === 'digits', '"words" or "digits"']),
};
const DERIVED: Rules = { ...LIST, writable: ANYTHING, indexed: optional(BOOLEAN) };
const WRITABLE: Rules = { ...DERIVED, required: optional(BOOLEAN), check: optional(FUNCTION) };
const REFERENCE: Rules = {
  ...FIELD,
  target: [(value) => isObject(value) && Object.hasOwn(TARGETS, String(value.type)), '"email", "location" or "system"'],
};

/** Throws a `TypeError` unless this defines a role type that can stand beside the built-in ones and `others`. */
export function checkDefinition(definition: unknown, others: readonly RoleTypeNames[] = []): void {
  const fault = faultOf(definition) ?? clashOf(definition as RoleTypeNames, others);
  if (fault !== undefined) throw definitionError(isObject(definition) ? definition.type : undefined, fault);
}

function faultOf(definition: unknown): string | undefined {
  if (!isObject(definition)) return 'give an object with type, description, collection and fields';
  const { collection, fields, derive } = definition as Readonly<Record<string, UntypedObject>>;
  const fault = faultOfParts(definition, DEFINITION, '') ?? faultOfParts(collection ?? {}, COLLECTION, 'collection.');
  return fault ?? faultOfFields(fields ?? {}, 'fields', derive !== undefined);
}

/** Throws a `TypeError` unless these fields can be added to users. The schema checks the names that only it knows. */
export function checkUserFields(fields: unknown, held: readonly RoleTypeNames[]): void {
  if (!isObject(fields)) throw userFieldsError("give an object, such as { desk: field.text('Where they sit.') }");
  const stored = Object.entries(user.fields).flatMap(([name, { kind }]) =>
    kind === 'person' ? [name, targetField(name)] : name,
  );
  // The policy calls the photo `user.photo`.
  const taken = [
    PHOTO_ATTRIBUTE,
    ...stored,
    ...Object.keys(user.computed ?? {}),
    ...held.map(({ collection }) => collection.name),
  ];
  const clash = Object.keys(fields).find((name) => taken.includes(name));
  if (clash !== undefined) throw userFieldTaken(clash);
  const fault = faultOfFields(fields, 'userFields', false);
  if (fault) throw userFieldsError(fault);
}

export function userFieldTaken(name: string): TypeError {
  return userFieldsError(`every user has a "${name}" already, so pick another name for the field`);
}

function userFieldsError(fault: string): TypeError {
  return new TypeError(`Cannot use the userFields: ${fault}.`);
}

function faultOfFields(fields: UntypedObject, at: string, hasDerive: boolean): string | undefined {
  for (const [name, field] of Object.entries(fields)) {
    const rules = isObject(field) ? rulesOf(field) : undefined;
    if (!rules) return `make ${at}.${name} with field.text, field.derived, field.list or field.reference`;
    if (RESERVED_FIELDS.includes(name)) return `every role has a "${name}" already, so pick another name for the field`;
    if (rules === DERIVED && !hasDerive) return `${at}.${name} is derived, but there is no derive`;
    if (rules === REFERENCE && Object.hasOwn(fields, `${name}Key`))
      return `the reference "${name}" takes the name "${name}Key" too, so pick another for that field`;
    const fault = identifierFault(name) ?? faultOfParts(field as UntypedObject, rules, `${at}.${name}.`);
    if (fault) return fault;
  }
  return undefined;
}

function rulesOf({ kind, writable }: UntypedObject): Rules | undefined {
  if (kind === 'text' && typeof writable === 'boolean') return writable ? WRITABLE : DERIVED;
  return kind === 'list' ? LIST : kind === 'reference' ? REFERENCE : undefined;
}

function faultOfParts(parts: UntypedObject, rules: Rules, at: string): string | undefined {
  const unknown = Object.keys(parts).find((name) => !Object.hasOwn(rules, name));
  const known = Object.keys(rules).filter((name) => rules[name] !== ANYTHING);
  if (unknown !== undefined) return `there is no option ${at}${unknown}. There are ${known.join(', ')}`;
  const wrong = Object.entries(rules).find(([name, [accepts]]) => !accepts(parts[name]));
  return wrong && `${at}${wrong[0]} must be ${wrong[1][1]}`;
}
