import { parse } from 'graphql';
import { demoSteps } from '../../../src/cli/serve/demo.js';
import { clientOf } from '../../support/client.js';
import { serve } from '../../support/command.js';
import { open } from '../../support/stores.js';

/** The demo behind a token. `fetch` notes how each request travelled, in `sent`. */
export async function guardedDemo() {
  const { directory, db } = await open('sqlite');
  await directory.apply(demoSteps());
  const token = await directory.tokens.create({ name: 'frontend', scope: 'write' });
  const { url } = await serve(['--db', db]);
  const sent = [];
  return {
    url,
    headers: { authorization: `Bearer ${token}` },
    other: clientOf(fetch, url, token),
    sent,
    fetch(to, init) {
      const { query, extensions } = init.body ? JSON.parse(init.body) : Object.fromEntries(new URL(to).searchParams);
      const hashed = JSON.stringify(extensions ?? '').includes('sha256Hash');
      sent.push([init.method, hashed && 'hash', query && 'text'].filter(Boolean).join(' '));
      return fetch(to, init);
    },
  };
}

export const PEOPLE = parse(`query People($after: String) {
  users(first: 8, after: $after, orderBy: NAME) {
    edges { cursor node { id name fullName emails { id formatted } } }
    pageInfo { hasNextPage endCursor }
  }
}`);

export const SET_SURNAME = parse(`mutation SetSurname($surname: String!) {
  updateRole(input: { role: { path: ["users", "ada"] }, set: { user: { surname: $surname } } }) {
    role { id ... on User { fullName emails { id formatted } } }
  }
}`);

export const CHANGES = parse(`subscription Changes($after: String) {
  changes(after: $after) { kind path item { id ... on User { fullName } } }
}`);

export const namesIn = ({ users }) => users.edges.map(({ node }) => node.name);
export const adaIn = ({ users }) => users.edges[0].node;

/** A subscriber that starts here gets the next change, however late it connects. */
export async function cursorNow({ other }) {
  return (await other.ask('{ changes(last: 1) { pageInfo { endCursor } } }')).changes.pageInfo.endCursor;
}

export const setSurname = ({ other }, surname) =>
  other.updateRole({ role: { path: ['users', 'ada'] }, set: { user: { surname } } });
