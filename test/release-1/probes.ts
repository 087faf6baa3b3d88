// The questions that record.ts put to release 1, and that the tests put to this version.

import { readFileSync } from 'node:fs';

/** The flags of `rolebook schema` for each frozen schema. */
export const schemaFlags = (config) => ({
  'plain.graphql': [],
  'subgraph.graphql': ['--subgraph'],
  'own-type.graphql': ['--config', config],
  'prefixed.graphql': ['--type-prefix', 'Hr', '--field-prefix', 'hr'],
});

/** Reads the help of a command: its arguments, its subcommands, and each flag's value, choices, default and variable. */
export function parseHelp(help) {
  const [usage] = help.split('\n');
  const [flagsPart, commandsPart = ''] = help.replace(/\n {3,}/g, ' ').split('\nCommands:\n');
  const flags = [...flagsPart.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(?: ([<[]\S+))?(.*)/gm)].map(
    ([, short, long, value, text]) => [
      long,
      {
        short,
        takesValue: value !== undefined,
        choices: /choices: ("[^"]*"(?:, "[^"]*")*)/.exec(text)?.[1].replaceAll('"', '').split(', '),
        default: /default: ("[^"]*"|\d+)/.exec(text)?.[1].replaceAll('"', ''),
        variable: /env: (\w+)/.exec(text)?.[1],
      },
    ],
  );
  return {
    requiredArguments: (usage.match(/<.*?>/g) ?? []).map((name) => (name.endsWith('...>') ? 'many' : 'one')),
    subcommands: [...commandsPart.matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name).filter((name) => name !== 'help'),
    flags: Object.fromEntries(flags),
  };
}

const QUERY = '{ users { totalCount } }';
const post = (body, accept = 'application/json') => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', accept },
  body: JSON.stringify(body),
});
const persistedQuery = { version: 1, sha256Hash: '0'.repeat(64) };

const REQUESTS = {
  'POST /graphql': post({ query: QUERY }),
  'POST /graphql/': post({ query: QUERY }),
  'POST /graphql for a GraphQL response': post({ query: QUERY }, 'application/graphql-response+json'),
  'POST /graphql for events': post({ query: QUERY }, 'text/event-stream'),
  'POST /graphql with bad syntax': post({ query: '{' }),
  'POST /graphql with an unknown field': post({ query: '{ noSuchField }' }),
  'POST /graphql with an unknown operation': post({ query: QUERY, operationName: 'Other' }),
  'POST /graphql with an unknown hash': post({ extensions: { persistedQuery } }),
  'POST /graphql without a query': post({}),
  'GET /graphql?query={users{totalCount}}': {},
  'GET /graphql from a browser': { headers: { accept: 'text/html' } },
  'OPTIONS /graphql': { method: 'OPTIONS' },
  'GET /health': {},
  'GET /ready': {},
  'GET /metrics': {},
  'GET /': {},
};

/** The status, media type and error code with which a server answers each request, after any redirect. */
export async function probeRoutes(url) {
  const answers = {};
  for (const [name, init] of Object.entries(REQUESTS)) {
    const headers = name === 'GET /' ? { accept: 'text/html' } : init.headers;
    const response = await fetch(new URL(name.split(' ')[1], url), { ...init, headers });
    const [type, body] = [response.headers.get('content-type')?.split(';')[0], await response.text()];
    const code = type?.endsWith('json') ? JSON.parse(body).errors?.[0].extensions.code : undefined;
    answers[name] = { status: response.status, type, code };
  }
  return answers;
}

export async function metricNames(url) {
  const metrics = await (await fetch(new URL('/metrics', url))).text();
  return metrics.match(/(?<=^# TYPE )rolebook_.*/gm);
}

/** The files in `frozen/imports`, in the order in which they were imported. */
export const IMPORTS = ['staff.vcf', 'staff.csv', 'staff.ldif'];

/** Every field of every item, the searches and indexes, and the change log. */
export const CONTENTS = readFileSync(new URL('../fixtures/format-1/query.graphql', import.meta.url), 'utf8');

/** The flags of a server that is to answer `CONTENTS`. */
export const HIGHER_COST_LIMIT = ['--limit', 'cost=1000000000'];

/** What follows a cursor of the change log. */
export const CHANGES_AFTER = 'query ($after: String) { changes(after: $after) { nodes { transaction kind path } } }';

/** What follows a cursor of the users. */
export const USERS_AFTER = 'query ($after: String) { users(orderBy: SURNAME, after: $after) { nodes { id } } }';

/** The people, without the times and versions that an undo changes. */
export const PEOPLE = `{
  users(orderBy: NAME) {
    nodes {
      id name fullName titles externalId attributes { key values } memberOf { nodes { path } }
      emails { name address } locations { name organization city phones faxes } systems { name password }
      badges { serial label }
    }
  }
}`;

export const UNDO = 'mutation ($transaction: ID!) { undo(input: { transaction: $transaction }) { transaction } }';
