// SEED and RUNS vary and lengthen these.

import { describe, expect, test } from 'vitest';
import { loadSchema } from '../../../src/graphql/schema/load-schema.js';
import { historyOf, set } from '../../support/history.js';
import { open, STORES } from '../../support/stores.js';
import { askable, queryMaker, reachableFields } from './random-queries.js';
import { catalog, randomWorld, seededRandom, WORDS } from './random-world.js';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 2);
const schemas = [await loadSchema(catalog, {}), await loadSchema(catalog, { subgraph: true })];
const limits = { cost: 1e15, aliases: 1e5, documentTokens: 1e6, resultValues: 1e7, filterDepth: 50 };

/** Each store gets worlds of its own. Odd ones are served by the fast lane, and every third by a subgraph. */
async function openWorld(store, run) {
  const seed = FIRST_SEED + 1000 * ['memory', 'sqlite', 'postgres'].indexOf(store) + run;
  const random = seededRandom(seed);
  const world = randomWorld(random);
  const schema = schemas[Number(seed % 3 === 0)];
  const api = await open(store, { catalog, limits, inLane: seed % 2 === 1, server: { schema } });
  const { directory } = api;
  const ids = (await directory.apply(world.steps)).items.map(({ id }) => id);
  await directory.policy.set(JSON.stringify(world.policy));
  const token = await directory.tokens.create({ name: 'caller', scope: 'write', user: world.caller });
  return { random, world, schema, api, ids, token, caller: api.as(token) };
}

/** Errors of parallel fields come in any order, and a file has the time of its last change. */
function comparable({ data, errors = [] }) {
  const text = JSON.stringify(data ?? null).replace(/REV:[\w:-]+|"UEsD[^"]*"/g, '');
  return { data: text, errors: [...new Set(errors.map(({ message }) => message))].sort() };
}

async function firstEvent({ api, token }, after) {
  const headers = { 'content-type': 'application/json', accept: 'text/event-stream', authorization: `Bearer ${token}` };
  const body = JSON.stringify({ query: `subscription { changes(after: "${after}") { kind fields { field } } }` });
  let text = '';
  for await (const chunk of (await api.fetch('http://localhost/graphql', { method: 'POST', headers, body })).body) {
    text += Buffer.from(chunk);
    if (/^data: .+\n/m.test(text)) break;
  }
  return JSON.parse(/^data: (.+)/m.exec(text)[1]).data.changes;
}

describe.each(STORES)('%s', (store) => {
  const runs = Array.from({ length: RUNS }, (_, run) => run);

  test.each(runs)('changing what a caller may not read changes no answer that they get (world %i)', async (run) => {
    const opened = await openWorld(store, run);
    const { random, world, schema, api, ids, caller } = opened;
    const { query, input } = queryMaker(schema, random, world.paths, ids);
    const asked = new Set();
    const roots = askable(schema.getQueryType());
    const filtered = (list, type) =>
      Array.from({ length: 12 }, () => [
        `query ($where: ${type}) { ${list}(where: $where, first: 3) { totalCount nodes { id } pageInfo { hasNextPage } } }`,
        { where: input('where', schema.getType(type)) },
      ]);
    const requests = [
      ...roots.flatMap((root) => [query(root, asked), query(root, asked)]),
      ...filtered('users', 'UserFilter'),
      ...filtered('emails', 'EmailFilter'),
      ...WORDS.map((word) => [
        `{ users(search: "${word}", orderBy: ${random.pick(['RELEVANCE', 'ADDED'])}) { totalCount nodes { id } } }`,
      ]),
      ...['VCARD', 'CSV', 'LDIF', 'ARCHIVE'].map((format) => [`{ export(format: ${format}) }`]),
      ['{ users { nodes { collections { totalCount nodes { name } } memberOf(deep: true) { totalCount } } } }'],
      ['{ changes(first: 1000) { nodes { kind actor itemId path fields { field before after } } } }'],
      ...world.guesses.map((step) => [
        'mutation ($steps: [Step!]!) { apply(input: { steps: $steps }) { items { id } transaction } }',
        { steps: [step] },
      ]),
    ];
    const answers = async () => {
      const all = [];
      for (const request of requests) all.push(comparable(await caller.send(...request)));
      return all;
    };
    const before = await answers();
    const start = await historyOf(caller).end();
    expect((await api.directory.apply(world.hiddenWrites())).transaction).toBeDefined();
    for (const [index, after] of (await answers()).entries())
      expect(after, JSON.stringify([world.caller, world.policy, requests[index]])).toEqual(before[index]);

    await api.directory.apply([set('users/ada', 'user', { initials: 'Z.' })]);
    expect(await firstEvent(opened, start)).toEqual({ kind: 'UPDATED', fields: [{ field: 'initials' }] });
    // The comparison would also pass if every request were malformed.
    expect(before.filter(({ errors }) => errors.length === 0).length).toBeGreaterThan(requests.length / 3);
    expect(
      before
        .flatMap(({ errors }) => errors)
        .filter((message) => /Unexpected|Cannot query|Variable|conflict/.test(message)),
    ).toEqual([]);
    expect(reachableFields(schema).filter((field) => !asked.has(field))).toEqual([]);
  });

  test.each(runs)(
    'a caller gets what an admin would if nothing were hidden, in full pages with true counts (world %i)',
    async (run) => {
      const { random, world, schema, api, ids, caller } = await openWorld(store, run);
      // These have a default from the first of all a person's locations, or from a value that stays hidden.
      const unused = [
        'EmailFilter.location',
        'EmailFilter.organization',
        ...(world.hidesManager ? ['UserFilter.manager', 'UserFilter.hasManager'] : []),
      ];
      const { input } = queryMaker(schema, random, world.paths, ids, unused);
      const profile =
        'name externalId gender language birth formalName jobTitle organization shoe attributes { key values } phoneNumbers { number }';
      const requests = [
        [
          `{ users { nodes { ${profile} emails { id address language } locations { id city } badges { id label site { id } } } } }`,
        ],
        ...WORDS.map((word) => [`{ users(search: "${word}", first: 2) { totalCount nodes { id } } }`]),
        ...catalog.all.flatMap(({ type, collection }) =>
          Array.from({ length: 8 }, (_, index) => {
            const filter = `${type[0].toUpperCase()}${type.slice(1)}Filter`;
            const page = `${collection.name}(where: $where, ${random.pick(['first', 'last'])}: 2, orderBy: ${random.pick(['ADDED', 'NAME'])})`;
            const where = index === 0 ? undefined : input('where', schema.getType(filter));
            return [
              `query ($where: ${filter}) { ${page} { totalCount nodes { id } pageInfo { hasNextPage hasPreviousPage } } }`,
              { where },
            ];
          }),
        ),
      ];
      const answers = [];
      for (const request of requests) answers.push(await caller.send(...request));
      await api.directory.apply(world.withoutHidden());
      const admin = api.as(await api.directory.tokens.create({ name: 'admin', scope: 'admin' }));
      for (const [index, request] of requests.entries())
        expect(answers[index], JSON.stringify([world.caller, world.policy, request])).toEqual(
          await admin.send(...request),
        );
      expect(answers[0].data.users.nodes).toHaveLength(5);
    },
  );
});
