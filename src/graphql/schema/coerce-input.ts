import {
  GraphQLEnumType,
  type GraphQLInputField,
  GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLLeafType,
  GraphQLList,
  GraphQLNonNull,
} from 'graphql';
import { quote } from '../../model/errors.js';
import { getOrAdd } from '../../model/get-or-add.js';
import { limitExceeded } from '../../model/limits.js';

/** This much text costs as much as one value. */
export const TEXT_PER_VALUE = 1000;

/** The fields of each type that must be sent or have a default. */
const neededFields = new WeakMap<GraphQLInputObjectType, readonly GraphQLInputField[]>();

/** Where a value does not fit its type, and how. It quotes no value, since one may be a password. */
export class TypeMismatch {
  path = '';

  constructor(readonly fault: string) {}
}

/**
 * Checks inputs against their types, and copies them with the defaults filled in. It replaces graphql-js's coercion,
 * whose errors print what was sent, and which visits every field of a large filter type to find the one given.
 */
export class InputCoercer {
  /** The number of values so far. */
  size = 0;

  constructor(private readonly nesting = Infinity) {}

  /** Throws a `TypeMismatch` for the first part that does not fit. A field that is undefined counts as left out. */
  coerce(value: unknown, type: GraphQLInputType, depth = 0): unknown {
    if (value === null || value === undefined) {
      if (type instanceof GraphQLNonNull) throw new TypeMismatch(`a value of type ${type} is required`);
      return null;
    }
    if (type instanceof GraphQLNonNull) return this.coerce(value, type.ofType, depth);
    if (type instanceof GraphQLList && !Array.isArray(value)) return [this.coerce(value, type.ofType, depth)];
    if (typeof value === 'object') this.#checkPlain(value, depth);
    this.size++;
    if (type instanceof GraphQLInputObjectType) return this.#object(value, type, depth);
    if (!(type instanceof GraphQLList)) return this.#leaf(value, type);
    return Array.from(value as unknown[], (item, index) => this.#part(item, type.ofType, index, depth));
  }

  /** An instance of a class may keep its fields in getters, which would be missed. */
  #checkPlain(value: object, depth: number): void {
    if (depth >= this.nesting) throw limitExceeded('nesting', `An input may nest at most ${this.nesting} deep`);
    const prototype = Object.getPrototypeOf(value);
    if (Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null) return;
    throw new TypeMismatch('give plain data, not an instance of a class');
  }

  #part(value: unknown, type: GraphQLInputType, key: string | number, depth: number): unknown {
    try {
      return this.coerce(value, type, depth + 1);
    } catch (error) {
      if (error instanceof TypeMismatch) error.path = (typeof key === 'number' ? `[${key}]` : `.${key}`) + error.path;
      throw error;
    }
  }

  #object(value: NonNullable<unknown>, type: GraphQLInputObjectType, depth: number): object {
    if (typeof value !== 'object' || Array.isArray(value)) throw new TypeMismatch(`${type} must be an object`);
    const given = value as Readonly<Record<string, unknown>>;
    const fields = type.getFields();
    const names = Object.keys(given).filter((name) => given[name] !== undefined);
    const unknown = names.find((name) => !fields[name]);
    if (unknown !== undefined)
      throw new TypeMismatch(
        `${type} has no field ${quote(unknown)}. Its fields are ${Object.keys(fields).join(', ')}`,
      );
    if (type.isOneOf && (names.length !== 1 || given[names[0] as string] === null))
      throw new TypeMismatch(`${type} needs exactly one of ${Object.keys(fields).join(', ')}, and not as null`);
    const coerced: Record<string, unknown> = {};
    for (const { name, type: needed, defaultValue } of getOrAdd(neededFields, type, neededFieldsOf))
      if (!names.includes(name)) coerced[name] = defaultValue ?? this.#part(undefined, needed, name, depth);
    for (const name of names)
      coerced[name] = this.#part(given[name], (fields[name] as GraphQLInputField).type, name, depth);
    return coerced;
  }

  #leaf(value: unknown, type: GraphQLLeafType): unknown {
    const isLong = typeof value === 'string' && value.length >= TEXT_PER_VALUE;
    try {
      // Only the start of a long text is checked, since the built-in scalars would copy all of it into an error.
      const parsed = type.parseValue(isLong ? value.slice(0, TEXT_PER_VALUE) : value);
      if (isLong) this.size += Math.floor(value.length / TEXT_PER_VALUE);
      return isLong ? value : parsed;
    } catch {
      const names = type instanceof GraphQLEnumType ? type.getValues().map(({ name }) => name) : undefined;
      const choices = names ? `. Give one of ${names.join(', ')}` : '';
      throw new TypeMismatch(`this ${Array.isArray(value) ? 'list' : typeof value} is no ${type}${choices}`);
    }
  }
}

function neededFieldsOf(type: GraphQLInputObjectType): readonly GraphQLInputField[] {
  const fields = Object.values(type.getFields());
  return fields.filter((field) => field.defaultValue !== undefined || field.type instanceof GraphQLNonNull);
}
