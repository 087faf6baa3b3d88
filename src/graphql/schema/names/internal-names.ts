// Where an own name clashes with one of ours, `own-names.ts` notes on both the `internalName` that the directory knows.

import { forEachField } from '@graphql-tools/utils';
import {
  type GraphQLFieldResolver,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLSchema,
  getNamedType,
  isInputObjectType,
  isListType,
} from 'graphql';
import { isMarkedOwn, unmarked } from '../../../model/own-types/own-mark.js';
import type { UntypedObject } from '../../../model/untyped-values.js';

interface Named {
  readonly name: string;
  readonly extensions: { readonly internalName?: unknown };
}

function internalNameOf({ name, extensions }: Named): string {
  return (extensions.internalName as string | undefined) ?? name;
}

/** The field or type that our code calls `name`. Mark the name if it is an own type's. */
export function withInternalName<Found extends Named>(
  all: Readonly<Record<string, Found>>,
  name: string,
): Found | undefined {
  return Object.values(all).find(({ extensions }) => extensions.internalName === name) ?? all[unmarked(name)];
}

export function hasRenamedInputs(schema: GraphQLSchema): boolean {
  const inputs = Object.values(schema.getTypeMap()).filter(isInputObjectType);
  return inputs.some((type) => Object.values(type.getFields()).some(({ extensions }) => extensions.internalName));
}

/** A copy of a coerced input, with the names that the directory knows. */
export function toInternalNames(value: unknown, type: GraphQLInputType): unknown {
  const named = getNamedType(type);
  if (value === null || value === undefined || !isInputObjectType(named)) return value;
  if (Array.isArray(value)) return value.map((each) => toInternalNames(each, named));
  return renamedParts(value as UntypedObject, Object.values(named.getFields()));
}

function renamedParts(parts: UntypedObject, fields: readonly GraphQLInputField[]): UntypedObject {
  const renamed: Record<string, unknown> = {};
  for (const field of fields) {
    const name = internalNameOf(field);
    if (parts[field.name] !== undefined) renamed[name] = toInternalNames(parts[field.name], field.type);
    // Without this, our field of the same name would be taken for the list of own roles.
    else if (isMarkedOwn(name) && isListType(field.type)) renamed[name] = [];
  }
  return renamed;
}

/** Makes the schema's resolvers get their arguments under the names that the directory knows. */
export function passInternalNames(schema: GraphQLSchema): GraphQLSchema {
  if (!hasRenamedInputs(schema)) return schema;
  forEachField(schema, (field) => {
    if (!field.args.some(({ type }) => isInputObjectType(getNamedType(type)))) return;
    const translating =
      (resolve: GraphQLFieldResolver<unknown, unknown>): GraphQLFieldResolver<unknown, unknown> =>
      (source, args, context, info) =>
        resolve(source, renamedParts(args, field.args), context, info);
    field.resolve &&= translating(field.resolve);
    field.subscribe &&= translating(field.subscribe);
  });
  return schema;
}
