import {
  GraphQLEnumType,
  type GraphQLInputField,
  GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLLeafType,
  GraphQLList,
  GraphQLNonNull,
  isRequiredInputField,
} from 'graphql';
import { quote } from '../../model/errors.js';

/** This much text costs as much as one value. */
export const TEXT_PER_VALUE = 1000;

const required = new WeakMap<GraphQLInputObjectType, readonly GraphQLInputField[]>();

/** Where a value does not fit its type, and how. It quotes no value, since one may be a password. */
export class Mismatch {
  path = '';
  constructor(readonly fault: string) {}
}

/** The size of an input in values. Throws a `Mismatch` for the first part that does not fit the type. */
export function sizeOf(value: unknown, type: GraphQLInputType): number {
  if (value === null || value === undefined) {
    if (type instanceof GraphQLNonNull) throw new Mismatch(`a value of type ${type} is required`);
    return 0;
  }
  if (type instanceof GraphQLNonNull) return sizeOf(value, type.ofType);
  if (type instanceof GraphQLInputObjectType) return sizeOfObject(value, type);
  if (!(type instanceof GraphQLList)) return sizeOfLeaf(value, type);
  if (!Array.isArray(value)) return sizeOf(value, type.ofType);
  return value.reduce((size: number, item, index) => size + sizeOfPart(item, type.ofType, index), 1);
}

function sizeOfPart(value: unknown, type: GraphQLInputType, key: string | number): number {
  try {
    return sizeOf(value, type);
  } catch (error) {
    if (error instanceof Mismatch) error.path = (typeof key === 'number' ? `[${key}]` : `.${key}`) + error.path;
    throw error;
  }
}

function sizeOfObject(value: NonNullable<unknown>, type: GraphQLInputObjectType): number {
  if (typeof value !== 'object' || Array.isArray(value)) throw new Mismatch(`${type} must be an object`);
  const given = value as Readonly<Record<string, unknown>>;
  const fields = type.getFields();
  const keys = Object.keys(given);
  const unknown = keys.find((key) => !fields[key]);
  if (unknown !== undefined)
    throw new Mismatch(`${type} has no field ${quote(unknown)}. Its fields are ${Object.keys(fields).join(', ')}`);
  if (type.isOneOf && (keys.length !== 1 || Object.values(given)[0] === null))
    throw new Mismatch(`${type} needs exactly one of ${Object.keys(fields).join(', ')}, and not as null`);
  for (const field of requiredFields(type))
    if (given[field.name] === undefined) sizeOfPart(undefined, field.type, field.name);
  return keys.reduce((size, key) => size + sizeOfPart(given[key], (fields[key] as GraphQLInputField).type, key), 1);
}

function requiredFields(type: GraphQLInputObjectType): readonly GraphQLInputField[] {
  const fields = required.get(type) ?? Object.values(type.getFields()).filter(isRequiredInputField);
  required.set(type, fields);
  return fields;
}

function sizeOfLeaf(value: unknown, type: GraphQLLeafType): number {
  const isText = typeof value === 'string';
  try {
    // The built-in types need no more than the start to tell, and would copy the whole into their errors.
    type.parseValue(isText ? value.slice(0, TEXT_PER_VALUE) : value);
  } catch {
    const choices =
      type instanceof GraphQLEnumType
        ? `. Give one of ${type
            .getValues()
            .map(({ name }) => name)
            .join(', ')}`
        : '';
    throw new Mismatch(`this ${Array.isArray(value) ? 'list' : typeof value} is no ${type}${choices}`);
  }
  return isText ? 1 + Math.floor(value.length / TEXT_PER_VALUE) : 1;
}
