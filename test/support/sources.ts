import { graphql } from '../generated/index.js';
import { at } from './client.js';
import { historyOf } from './history.js';

const Sync = graphql(`
  mutation Sync($input: ImportFileInput!) {
    importFile(input: $input) {
      created updated unchanged skipped missing transaction
      warnings { line message }
      people(first: 1000) { name line outcome fields { field before after } }
    }
  }
`);

const Staff = graphql(`
  query Staff {
    users(first: 1000, status: ALL) {
      nodes {
        id name externalId fullName nickname jobTitle active
        manager { name }
        emails { name address }
        locations { name city phones }
        memberOf { nodes { name } }
      }
    }
  }
`);

const WithKey = graphql(`query WithKey($key: String!) { userBy(externalId: $key) { name } }`);

/** A table from its header and rows. */
export const table = (...lines) => `${lines.join('\n')}\n`;

/** Adds to a client what the tests of sources need. `sync` imports a file as the source `hr`. */
export function withSources(api) {
  const staff = async () =>
    (await api.ask(Staff)).users.nodes.map(({ memberOf, ...user }) => ({
      ...user,
      groups: memberOf.nodes.map(({ name }) => name).sort(),
    }));
  const { undo, erase, write } = historyOf(api);
  return {
    ...api,
    undo,
    write,
    staff,
    erase: (name) => erase(at(`users/${name}`)),
    eraseId: (id) => erase({ id }),
    sync: async (text, input) =>
      (await api.ask(Sync, { input: { content: { text }, source: 'hr', ...input } })).importFile,
    person: async (name) => (await staff()).find((user) => user.name === name),
    withKey: async (key) => (await api.ask(WithKey, { key })).userBy?.name,
  };
}

export const outcomesOf = ({ people }) => people.map(({ name, outcome }) => `${outcome} ${name}`);
export const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');
