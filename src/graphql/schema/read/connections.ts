import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import type { Edge, Page } from '../../../directory/index.js';
import { limits } from '../../../model/limits.js';
import type { ItemType, Output, SchemaRefs, Types } from '../builder.js';

type Optional<Value> = ArgumentRef<Types, Value | null | undefined>;
type PageArgumentRefs = Record<'first' | 'last', Optional<number>> & Record<'after' | 'before', Optional<string>>;

export function pageArguments(arg: ArgBuilder<Types>): PageArgumentRefs {
  const most = `At most ${limits.pageSize}.`;
  return {
    first: arg.int({
      description: `How many from the start. ${most} Without \`first\` or \`last\`: ${limits.defaultPageSize}.`,
    }),
    after: arg.string({ description: 'Only what comes after this cursor.' }),
    last: arg.int({ description: `How many from the end. ${most}` }),
    before: arg.string({ description: 'Only what comes before this cursor.' }),
  };
}

export function defineConnections(refs: SchemaRefs): void {
  const { pageInfo } = refs;
  pageInfo.implement({
    description: 'Where a page stands in its list.',
    shareable: true,
    fields: (t) => ({
      hasNextPage: t.boolean({ description: 'Whether more follows this page.', resolve: (page) => page.hasNextPage() }),
      hasPreviousPage: t.boolean({
        description: 'Whether more comes before this page.',
        resolve: (page) => page.hasPreviousPage(),
      }),
      startCursor: t.string({
        description: 'Give this as `before` for the previous page. Null on an empty page.',
        nullable: true,
        resolve: (page) => page.cursorAt(0),
      }),
      endCursor: t.string({
        description: 'Give this as `after` for the next page. Null on an empty page.',
        nullable: true,
        resolve: (page) => page.cursorAt(-1),
      }),
    }),
  });

  function define(connection: Output<Page>, node: ItemType): void {
    const edge = refs.defineObject<Edge>(
      `${node.name}Edge`,
      `One \`${node.name}\` on a page, with its cursor.`,
      (t) => ({
        node: t.expose('node', { type: node, description: 'The item itself.' }),
        cursor: t.exposeString('cursor', {
          description: 'Its place in the list. It stays valid if the item is removed.',
        }),
      }),
    );
    connection.implement({
      description: `A page of \`${node.name}\` items, as Relay specifies.`,
      fields: (t) => ({
        nodes: t.field({ type: [node], description: 'The items on this page.', resolve: (page) => page.nodes() }),
        edges: t.field({
          type: [edge],
          description: 'The same items, each with its cursor.',
          resolve: (page) => page.edges(),
        }),
        pageInfo: t.field({
          type: pageInfo,
          description: 'How to get the pages around this one.',
          resolve: (page) => page,
        }),
        totalCount: t.int({
          description: 'The number of matches on all pages. It costs more than a page, so ask for it once.',
          resolve: (page) => page.totalCount(),
        }),
      }),
    });
  }

  define(refs.collectionConnection, refs.collection);
  define(refs.roleConnection, refs.role);
  for (const roleType of refs.catalog.all) define(refs.of(roleType).connection, refs.of(roleType).object);
}
