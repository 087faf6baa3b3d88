import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import type { graphql as generated } from '../generated/gql';
import { settings } from './settings';

export type Operation<Data, Variables> = TypedDocumentNode<Data, Variables>;

const fragments = new Map<string, string>();

/** Has the types that `npm run codegen` makes, but is only the text: so the bundle needs no parser, and no codegen. */
export const graphql = ((text: string) => {
  const name = /^\s*fragment (\w+)/.exec(text)?.[1];
  if (name) fragments.set(name, text);
  return text;
}) as unknown as typeof generated;

/** The text to send: in the names of the server's schema, and with the fragments that it uses. */
export function textOf(operation: unknown): string {
  const parts = new Set([String(operation)]);
  for (const part of parts)
    for (const [, name = ''] of part.matchAll(/\.\.\.(\w+)/g)) parts.add(fragments.get(name) ?? '');
  return [...parts].map((part) => settings.documents[part] ?? part).join('');
}

type Having<Item, Field extends string> = Exclude<Extract<Item, Record<Field, unknown>>, Record<PropertyKey, never>>;

/** An item, if it is of a type for which the query selects this field. Prefixes would change a `__typename`. */
export function having<Item extends object, Field extends string>(
  item: Item | null,
  field: Field,
): Having<Item, Field> | null {
  return item && field in item ? (item as Having<Item, Field>) : null;
}
