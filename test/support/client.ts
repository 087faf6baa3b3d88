import { print } from 'graphql';
import * as operations from './operations.js';

const printed = new WeakMap();

function textOf(document) {
  if (typeof document === 'string') return document;
  if (!printed.has(document)) printed.set(document, print(document));
  return printed.get(document);
}

/** `at('users/ada')` is the reference to that path. */
export function at(path) {
  return { path: path === '' ? [] : path.split('/') };
}

export const link = (path) => ({ link: at(path) });

/** Talks to a Rolebook as a frontend would. A refusal rejects with its message and extensions. */
export function clientOf(fetcher, url, token) {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };

  async function send(document, variables) {
    const body = JSON.stringify({ query: textOf(document), variables });
    const response = await fetcher(url, { method: 'POST', headers, body });
    return response.json();
  }

  async function ask(document, variables) {
    const { data, errors } = await send(document, variables);
    if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
    return data;
  }

  const writes = Object.entries(operations.mutations).map(([name, document]) => [
    name,
    async (input) => {
      const { item, replaced } = (await ask(document, { input })).result;
      return replaced === undefined ? item : { ...item, replaced };
    },
  ]);
  const item = async (path) => (await ask(operations.ItemAt, { ref: typeof path === 'string' ? at(path) : path })).item;
  const users = async (variables) => (await ask(operations.Users, variables)).page;
  const roles = async (path, variables) => (await ask(operations.Roles, { ref: at(path), ...variables })).item.page;

  return {
    send,
    ask,
    ...Object.fromEntries(writes),
    item,
    users,
    roles,
    apply: async (steps) => (await ask(operations.Apply, { steps })).apply.items,
    userNames: async (variables) => namesOf(await users(variables)),
    roleNames: async (path, variables) => namesOf(await roles(path, variables)),
    find: async (path, variables) =>
      (await ask(operations.Find, { ref: at(path), ...variables })).item.find?.path.join('/') ?? null,
    memberOf: async (path, deep) => pathsOf((await ask(operations.MemberOf, { ref: at(path), deep })).item.memberOf),
    importFile: async (text, input) =>
      (await ask(operations.ImportFile, { input: { content: { text }, ...input } })).importFile,
    export: async (format, under) => (await ask(operations.Export, { format, under })).export,

    /** Every item with all its fields, by id, from the root down. */
    async everything() {
      const items = new Map();
      for (let ids = [(await item('')).id]; ids.length > 0; ) {
        const { nodes } = await ask(operations.Contents, { ids: ids.splice(0, 100) });
        for (const node of nodes) items.set(node.id, node);
        const next = nodes.flatMap((node) => [...node.collections.nodes, ...(node.roles?.nodes ?? [])]);
        ids = [...new Set([...ids, ...next.map(({ id }) => id)])].filter((id) => !items.has(id));
      }
      return items;
    },
  };
}

export const namesOf = (page) => page.nodes.map(({ name }) => name);
export const pathsOf = (page) => page.nodes.map(({ path }) => path.join('/'));
