import { quote } from '../errors.js';
import type { Value, Values } from '../item/item.js';
import { type Field, FieldFault, type Fields, isPortable } from '../roles/fields.js';
import { COMMON_FIELDS, createRoleType, type DeriveContext, type Derived, type RoleType } from '../roles/role-type.js';
import { isObject, isText } from '../untyped-values.js';
import { checkDefinition, checkUserFields, TARGETS } from './check-definition.js';

/** Checks the role types that a user defined, and wraps their `check` and `derive`, so that no bad result is stored. */
export function adoptTypes(ownTypes: readonly RoleType[]): RoleType[] {
  if (!Array.isArray(ownTypes)) throw new TypeError('roleTypes must be a list.');
  const adopted: RoleType[] = [];
  for (const [index, own] of (ownTypes as readonly RoleType[]).entries()) {
    if (!isObject(own) || !isObject(own.fields) || !own.fields.externalId)
      throw new TypeError(`roleTypes[${index}] is no role type. Make it with defineRoleType.`);
    const { description: _, externalId: __, ...fields } = own.fields;
    checkDefinition({ ...own, fields }, adopted);
    adopted.push(adopt(own, fields));
  }
  return adopted;
}

/** As `adoptTypes`, for the fields that are added to users. `held` are the types whose collections a user has. */
export function adoptUserFields(fields: Fields, held: readonly RoleType[]): Fields {
  checkUserFields(fields, held);
  return mapValues(fields, (field, name) => adoptField(field, `check of user.${name}`));
}

function adopt({ type, description, collection, derive, version = 1 }: RoleType, ownFields: Fields): RoleType {
  const fields = mapValues(ownFields, (field, name) => adoptField(field, `check of ${type}.${name}`));
  return createRoleType({
    type,
    description,
    collection: { type: collection.type, name: collection.name },
    fields,
    derive: derive && guardedDerive(type, fields, derive),
    version,
  });
}

function adoptField(field: Field, checkName: string): Field {
  if (field.kind === 'reference') return { ...field, target: TARGETS[field.target.type as keyof typeof TARGETS] };
  return field.kind === 'text' && field.check ? { ...field, check: guardedCheck(checkName, field.check) } : field;
}

function guardedCheck(subject: string, check: (text: string) => unknown): (text: string) => string {
  return (text) => {
    let checked: unknown;
    try {
      checked = check(text);
    } catch (error) {
      throw new FieldFault(messageOf(error));
    }
    if (isText(checked)) return checked;
    throw wrongResult(subject, checked, 'the text to store, without NUL or broken Unicode');
  };
}

function guardedDerive(type: string, fields: Fields, derive: NonNullable<RoleType['derive']>): RoleType['derive'] {
  const subject = `derive of ${type}`;
  return (context) => {
    let result: unknown;
    try {
      result = derive(copyOf(context, fields)) ?? {};
    } catch (cause) {
      throw new Error(`The ${subject} threw for the role ${quote(context.name)}: ${messageOf(cause)}.`, { cause });
    }
    if (!isObject(result) || result instanceof Promise) throw wrongResult(subject, result, 'an object of fields');
    const stray = Object.keys(result).find(
      (name) => !Object.hasOwn(fields, name) || fields[name]?.kind === 'reference',
    );
    if (stray !== undefined)
      throw new TypeError(`The ${subject} returned ${stray}, which is no field that it can set.`);
    const values = mapValues(fields, ({ kind }, name) => derivedValue(`${subject}.${name}`, kind, result[name]));
    return values as Derived<Fields>;
  };
}

function derivedValue(subject: string, kind: Field['kind'], value: unknown): Value | undefined {
  if (value === undefined || value === null) return undefined;
  if (kind === 'text' && isText(value)) return value;
  // Spreading turns the holes of a sparse list into values that fail.
  const texts = kind === 'list' && Array.isArray(value) ? [...value] : undefined;
  if (texts?.every(isText)) return texts.length > 0 ? texts : undefined;
  throw wrongResult(subject, value, `${kind === 'list' ? 'a list of texts' : 'text'}, without NUL or broken Unicode`);
}

/**
 * The context for a user's `derive`: only the documented values, and copied, so that stored items cannot be changed.
 */
function copyOf({ name, given, user, references }: DeriveContext<Fields>, fields: Fields): DeriveContext<Fields> {
  const only = (values: Values, known: Fields): Values =>
    Object.fromEntries(Object.entries(values).filter(([name]) => isPortable(known[name])));
  const found = mapValues<Values | undefined, Values>(references, (values = {}, name) => {
    const field = fields[name];
    return only(values, field?.kind === 'reference' ? field.target.fields : {});
  });
  return structuredClone({
    name,
    given: only(given, { ...COMMON_FIELDS, ...fields }),
    user: user && { nickname: user.nickname, fullName: user.fullName, language: user.language, charset: user.charset },
    references: found,
  }) as unknown as DeriveContext<Fields>;
}

function wrongResult(subject: string, result: unknown, wanted: string): TypeError {
  // Nobody awaits the promise, and an unhandled rejection would end the process.
  if (result instanceof Promise) result.catch(() => {});
  const kind = result instanceof Promise ? 'a promise' : `a value of the type ${typeof result}`;
  return new TypeError(`The ${subject} must return ${wanted}, but gave ${kind}.`);
}

function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, '');
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]));
}
