import { MapperKind, mapSchema } from '@graphql-tools/utils';
import {
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLTypeResolver,
  getNamedType,
  isAbstractType,
  isInputObjectType,
  isSpecifiedScalarType,
  type NamedTypeNode,
  type NameNode,
  parse,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { quote, RolebookError } from '../../../model/errors.js';
import { capitalise } from '../../../model/text.js';
import { withInternalName } from './internal-names.js';

/** Keeps our names apart from those of the other services behind a gateway. */
export interface Prefixes {
  /** `Hr` makes `HrUser`. */
  readonly typePrefix?: string;
  /** For the root fields. `hr` makes `hrUsers`, and `hr_` makes `hr_users`. */
  readonly fieldPrefix?: string;
}

declare module 'graphql' {
  interface GraphQLSchemaExtensions {
    prefixes?: Prefixes;
  }
}

/** The root types are common to all subgraphs, and names that begin with `_` belong to GraphQL and to federation. */
const NOT_OURS = /^(_|(Query|Mutation|Subscription)$)/;

/** Renames the types and root fields of a finished schema, so that their definitions need not know of prefixes. */
export function withPrefixes(schema: GraphQLSchema, { typePrefix, fieldPrefix }: Prefixes): GraphQLSchema {
  if (typePrefix === undefined && fieldPrefix === undefined) return schema;
  const prefixes = { typePrefix, fieldPrefix };
  checkPrefixes(prefixes);
  const prefixed = mapSchema(schema, {
    [MapperKind.TYPE]: (type) => (isSpecifiedScalarType(type) ? type : renamed(type, prefixes)),
    [MapperKind.ROOT_FIELD]: (field, name) => [fieldName(name, prefixes), field],
  });
  prefixed.extensions = { ...schema.extensions, prefixes };
  return prefixed;
}

export function prefixedType(name: string, { typePrefix = '' }: Prefixes = {}): string {
  return NOT_OURS.test(name) ? name : typePrefix + name;
}

/** Rewrites an operation from the usual names to those of `schema`. Its comments and layout stay. With `aliased`, its result keeps the usual names. */
export function prefixedOperation(operation: string, schema: GraphQLSchema, { aliased = false } = {}): string {
  const { prefixes = {} } = schema.extensions;
  let text = '';
  let copied = 0;
  // Returning the renamed node lets `types` follow it.
  function rename<Node extends { readonly name: NameNode }>(
    node: Node,
    value = node.name.value,
    alias = '',
  ): Node | undefined {
    if (value === node.name.value) return undefined;
    const { loc } = node.name;
    text += operation.slice(copied, loc?.start) + alias + value;
    copied = loc?.end ?? copied;
    return { ...node, name: { ...node.name, value } };
  }
  function renameType(node: NamedTypeNode): NamedTypeNode | undefined {
    const ours = withInternalName(schema.getTypeMap(), node.name.value);
    const isDisplaced = ours?.extensions.internalName !== undefined;
    return rename(node, (isDisplaced ? ours : schema.getType(prefixedType(node.name.value, prefixes)))?.name);
  }
  function renameCondition<Node extends { readonly typeCondition?: NamedTypeNode }>(node: Node): Node | undefined {
    const typeCondition = node.typeCondition && renameType(node.typeCondition);
    return typeCondition && { ...node, typeCondition };
  }
  const types = new TypeInfo(schema);
  const roots: unknown[] = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const visitor = visitWithTypeInfo(types, {
    NamedType: renameType,
    InlineFragment: renameCondition,
    FragmentDefinition: renameCondition,
    ObjectField(node) {
      const parent = getNamedType(types.getParentInputType());
      return rename(
        node,
        isInputObjectType(parent) ? withInternalName(parent.getFields(), node.name.value)?.name : undefined,
      );
    },
    Field(node) {
      const parent = types.getParentType();
      if (!parent || !('getFields' in parent)) return undefined;
      const usual = node.name.value;
      const found = withInternalName(parent.getFields(), usual);
      const name = !found?.extensions.internalName && roots.includes(parent) ? fieldName(usual, prefixes) : found?.name;
      return rename(node, name, aliased && !node.alias ? `${usual}: ` : '');
    },
  });
  visit(parse(operation), visitor);
  return text + operation.slice(copied);
}

function fieldName(name: string, { fieldPrefix }: Prefixes): string {
  if (fieldPrefix === undefined || NOT_OURS.test(name)) return name;
  return fieldPrefix + (fieldPrefix.endsWith('_') ? name : capitalise(name));
}

function renamed(type: GraphQLNamedType, prefixes: Prefixes): GraphQLNamedType {
  const resolveUsual = isAbstractType(type) ? type.resolveType : undefined;
  // All our abstract types resolve synchronously to a type name.
  const resolveType: GraphQLTypeResolver<unknown, unknown> = (...args) =>
    prefixedType(resolveUsual?.(...args) as string, prefixes);
  return copyOfType(type, { name: prefixedType(type.name, prefixes), resolveType });
}

export function copyOfType(type: GraphQLNamedType, changes: object): GraphQLNamedType {
  const SameKind = type.constructor as new (config: object) => GraphQLNamedType;
  return new SameKind({ ...type.toConfig(), ...changes });
}

export function checkPrefixes({ typePrefix, fieldPrefix }: Prefixes): void {
  checkPrefix('type', typePrefix, 'Hr');
  checkPrefix('field', fieldPrefix, 'hr');
}

function checkPrefix(kind: string, prefix: string | undefined, example: string): void {
  if (prefix === undefined || /^[A-Za-z]\w*$/.test(prefix)) return;
  throw new RolebookError(
    'BAD_USER_INPUT',
    `Cannot use ${quote(prefix)} as the ${kind} prefix. Begin with a letter from A to Z, and go on with letters, digits or _, as in ${example}.`,
  );
}
