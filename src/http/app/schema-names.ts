import { type GraphQLField, type GraphQLObjectType, type GraphQLSchema, getNamedType, isLeafType } from 'graphql';
import { prefixedOperation, prefixedType } from '../../graphql/schema/names/prefixes.js';
import { isMarkedOwn } from '../../model/own-types/own-mark.js';
import type { Catalog } from '../../model/roles/catalog.js';

/** What the app must know of a schema that has prefixes or own types. */
export interface SchemaNames {
  /** The app's documents that read otherwise in this schema, by their usual text. */
  readonly documents: Readonly<Record<string, string>>;
  /** The fields of a user's input that have a prefix, by their usual name. */
  readonly userInputs: Readonly<Record<string, string>>;
  /** A query for the values of a user's own fields and own roles, if there are any. */
  readonly ownValues: string | undefined;
}

export function schemaNamesOf(schema: GraphQLSchema, catalog: Catalog, documents: readonly string[]): SchemaNames {
  const rewrite = (document: string): string => prefixedOperation(document, schema, { aliased: true });
  const user = schema.getType(prefixedType('User', schema.extensions.prefixes)) as GraphQLObjectType;
  const fields = Object.values(user.getFields());
  const displaced = fields.flatMap(({ name, extensions: { internalName } }) =>
    typeof internalName === 'string' && !isMarkedOwn(internalName) ? [[internalName, name]] : [],
  );
  const own = fields.flatMap((field) => ownSelection(catalog, field) ?? []).join(' ');
  const ownValues = rewrite('query OwnValues($id: ID!) { item(ref: { id: $id }) { ... on User { OWN } } }');
  return {
    documents: Object.fromEntries(
      documents.map((usual) => [usual, rewrite(usual)]).filter(([usual, text]) => usual !== text),
    ),
    userInputs: Object.fromEntries(displaced),
    ownValues: own ? ownValues.replace('OWN', own) : undefined,
  };
}

function ownSelection(catalog: Catalog, { name, type }: GraphQLField<unknown, unknown>): string | undefined {
  const named = getNamedType(type);
  if (catalog.isOwnField(catalog.user, name)) return isLeafType(named) ? name : `${name} { name }`;
  const roleType = catalog.own.find(({ collection }) => collection.name === name);
  if (!roleType) return undefined;
  const fields = (named as GraphQLObjectType).getFields();
  const shown = Object.entries(roleType.fields).flatMap(([field, { kind }]) => {
    if (kind === 'secret' || !fields[field]) return [];
    return isLeafType(getNamedType(fields[field].type)) ? field : `${field} { name }`;
  });
  return `${name} { name description ${shown.join(' ')} }`;
}
