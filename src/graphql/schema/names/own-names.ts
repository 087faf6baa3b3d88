import { MapperKind, mapSchema } from '@graphql-tools/utils';
import {
  type GraphQLInputObjectType,
  type GraphQLInterfaceType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  lexicographicSortSchema,
} from 'graphql';
import { userFieldTaken } from '../../../model/own-types/check-definition.js';
import { isMarkedOwn, markOwn, nameBesideOwn, unmarked } from '../../../model/own-types/own-mark.js';
import type { Catalog } from '../../../model/roles/catalog.js';
import { passInternalNames } from './internal-names.js';
import { copyOfType } from './prefixes.js';

type TypeWithFields = GraphQLObjectType | GraphQLInterfaceType | GraphQLInputObjectType;

/** A field has one name in all of these, so that what a client reads, it also writes and filters. */
const USER_TYPES = ['User', 'UserInput', 'UserPatch', 'UserFilter'];

/**
 * Gives a schema its final names. It is built with a mark on each name that comes from the configuration, so nothing
 * clashes and no definition of ours need know of own types. Here the marks come off, and a name of ours that is in the
 * way takes a prefix.
 */
export function withOwnNames(marked: GraphQLSchema, catalog: Catalog): GraphQLSchema {
  if (catalog.own.length === 0 && !catalog.userFields) return marked;
  const renamedFields = fieldsInTheWay(marked);
  // These are stored and sent under their own names, beside ours, so the two cannot be told apart.
  const userField = [...(renamedFields.get('User')?.keys() ?? [])].find((name) =>
    catalog.isOwnField(catalog.user, name),
  );
  if (userField !== undefined) throw userFieldTaken(userField);

  const isOwnType = (name: string): boolean => marked.getType(markOwn(name)) !== undefined;
  const withFields = mapSchema(marked, {
    [MapperKind.FIELD]: (field, name, type) => {
      const prefixed = renamedFields.get(type)?.get(unmarked(name));
      const description = field.description && unmarked(field.description);
      if (prefixed === undefined) return [unmarked(name), { ...field, description }];
      const extensions = { ...field.extensions, internalName: name };
      if (isMarkedOwn(name)) return [unmarked(name), { ...field, description, extensions }];
      return [prefixed, { ...field, description: withUsualName(description, name), extensions }];
    },
  });
  const withRoom = mapSchema(withFields, {
    [MapperKind.TYPE]: (type) => {
      const { name, description } = type;
      if (!isOwnType(name)) return type;
      const extensions = { ...type.extensions, internalName: name };
      return copyOfType(type, {
        name: nameBesideOwn(name, isOwnType),
        description: withUsualName(description, name),
        extensions,
      });
    },
  });
  const named = mapSchema(withRoom, {
    [MapperKind.TYPE]: (type) =>
      isMarkedOwn(type.name)
        ? copyOfType(type, { name: unmarked(type.name), description: unmarked(type.description ?? '') })
        : type,
  });
  return passInternalNames(lexicographicSortSchema(named));
}

function withUsualName(description: string | null | undefined, name: string): string {
  return `${description} Its usual name, \`${name}\`, is taken by an own role type.`;
}

/** By the name of each type: the fields of ours that need a prefix there, each with its new name. */
function fieldsInTheWay(schema: GraphQLSchema): Map<string, Map<string, string>> {
  const types = Object.values(schema.getTypeMap()).filter(hasFields);
  const renamed = new Map<string, Map<string, string>>();
  for (const type of types) {
    for (const name of Object.keys(type.getFields()).filter(isMarkedOwn).map(unmarked)) {
      const sharing = typesSharing(schema, type, name);
      if (!sharing.some((each) => name in each.getFields())) continue;
      const prefixed = nameBesideOwn(name, (other) => sharing.some((each) => markOwn(other) in each.getFields()));
      for (const each of sharing) renamed.set(each.name, (renamed.get(each.name) ?? new Map()).set(name, prefixed));
    }
  }
  return renamed;
}

/** The types in which a field of ours must have the same name as in `type`. */
function typesSharing(schema: GraphQLSchema, type: TypeWithFields, field: string): TypeWithFields[] {
  const family = USER_TYPES.includes(type.name)
    ? USER_TYPES.map((name) => schema.getType(name)).filter(hasFields)
    : [type];
  const interfaces = family
    .flatMap((each) => ('getInterfaces' in each ? each.getInterfaces() : []))
    .filter((each) => field in each.getFields());
  const implementers = interfaces.flatMap((each) => Object.values(schema.getImplementations(each)).flat());
  return [...family, ...interfaces, ...implementers];
}

function hasFields(type: GraphQLNamedType | undefined): type is TypeWithFields {
  return type !== undefined && 'getFields' in type;
}
