import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Emails, Locations, Roles, Systems, Users } from '../support/operations.js';
import { AVAILABLE_STORES, open } from '../support/stores.js';
import { collectionRef, filters, history, paging, search } from './arbitraries.js';
import { oracleOf } from './oracle.js';

const settings = { seed: Number(process.env.SEED ?? 2), numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true };
const ROOT_LISTS = { user: Users, email: Emails, location: Locations, system: Systems };

const question = fc.oneof(
  ...Object.keys(ROOT_LISTS).map((type) =>
    fc.record({ type: fc.constant(type), where: filters[type], orderBy: fc.constantFrom('ADDED', 'NAME') }),
  ),
  fc.record({
    type: fc.constant('user'),
    where: fc.option(filters.user, { freq: 2 }),
    search,
    orderBy: fc.constantFrom('ADDED', 'NAME', 'SURNAME'),
    paging,
  }),
  fc.record({
    ref: collectionRef,
    where: fc.option(filters.role, { freq: 2 }),
    orderBy: fc.constantFrom('ADDED', 'NAME'),
    paging,
  }),
);

const UNCOMPARABLE = ['id', 'createdAt', 'updatedAt', 'cursor', 'startCursor', 'endCursor'];

/** Times differ between stores. So do ids and cursors, since a store may skip keys. Paths tell the items apart. */
function comparable(value) {
  const hidden = (key, part) => (UNCOMPARABLE.includes(key) ? part && true : part);
  return JSON.parse(JSON.stringify(value, hidden));
}

const refusal = ({ code, step, message }) => ({ code, step, message });

async function pageOf(api, { type, paging: _, ...variables }, more) {
  const data = await api.ask(type ? ROOT_LISTS[type] : Roles, { ...variables, ...more });
  return data.page ?? data.item?.page;
}

async function walk(api, asked) {
  const { size, backward, deep } = asked.paging;
  const nodes = [];
  for (let cursor = null, more = true; more; ) {
    const page = await pageOf(api, asked, {
      deep,
      ...(backward ? { last: size, before: cursor } : { first: size, after: cursor }),
    });
    nodes.splice(backward ? 0 : nodes.length, 0, ...page.nodes);
    [cursor, more] = backward
      ? [page.pageInfo.startCursor, page.pageInfo.hasPreviousPage]
      : [page.pageInfo.endCursor, page.pageInfo.hasNextPage];
  }
  return nodes;
}

async function expectedPaths(api, items, asked) {
  const { matches, withNested } = oracleOf(items);
  const mentioned = JSON.stringify(asked.where).matchAll(/"collection":(\{.*?\})/g);
  const refs = [asked.ref, ...Array.from(mentioned, ([, ref]) => JSON.parse(ref))];
  const ids = new Map();
  for (const ref of refs.filter(Boolean)) ids.set(JSON.stringify(ref), (await api.item(ref))?.id);
  const resolve = { typed: !asked.type, idOf: (ref) => ids.get(JSON.stringify(ref)) };
  let roles = [...items.values()].filter(({ type }) => type === asked.type);
  if (!asked.type) {
    const collection = items.get(resolve.idOf(asked.ref));
    const members = (asked.paging.deep ? withNested(collection) : [collection]).flatMap((each) => each.roles.nodes);
    roles = [...new Set(members.map(({ id }) => items.get(id)))];
  }
  return roles.filter((role) => matches(role, asked.where ?? {}, resolve)).map(({ path }) => path.join('/'));
}

test(`after any history ${AVAILABLE_STORES.join(', ')} agree, filters match what the fields return, and pages add up`, async () => {
  const seen = { written: 0, refused: 0, matched: 0, unmatched: 0 };
  const property = fc.asyncProperty(
    history,
    fc.array(question, { minLength: 80, maxLength: 80 }),
    async (transactions, questions) => {
      const apis = await Promise.all(AVAILABLE_STORES.map((store) => open(store)));
      async function agreed(ask, about) {
        const [first, ...others] = await Promise.all(apis.map((api) => ask(api).catch(refusal)));
        for (const other of others)
          expect(comparable(other ?? null), JSON.stringify(about)).toEqual(comparable(first ?? null));
        return first;
      }

      const accepted = [];
      for (const steps of transactions) {
        const { code } = await agreed((api) => api.apply(steps), steps);
        seen[code ? 'refused' : 'written']++;
        if (!code) accepted.push(...steps);
      }
      await agreed(async (api) => [...(await api.everything()).values()], 'everything');
      const items = await apis[0].everything();

      for (const asked of questions) {
        const page = await agreed((api) => pageOf(api, asked, { deep: asked.paging?.deep }), asked);
        if (!page?.nodes) continue;
        expect(page.totalCount).toBe(page.nodes.length);
        seen[page.totalCount > 0 ? 'matched' : 'unmatched']++;
        if (asked.paging)
          expect(await agreed((api) => walk(api, asked), asked), JSON.stringify(asked)).toEqual(page.nodes);
        if (asked.search) continue;
        const paths = page.nodes.map(({ path }) => path.join('/'));
        expect(paths.sort(), JSON.stringify(asked)).toEqual((await expectedPaths(apis[0], items, asked)).sort());
      }

      const atOnce = await open('memory');
      await atOnce.apply(accepted);
      expect(comparable([...(await atOnce.everything()).values()])).toEqual(comparable([...items.values()]));

      // A restore derives everything afresh, so any value that a write left stale shows here.
      const restored = await open('sqlite');
      await restored.importFile(await apis[0].export('BACKUP'));
      expect(await restored.everything()).toEqual(items);
      for (const item of items.values()) {
        for (const copy of [item.emails, item.locations, item.systems].flat().filter(Boolean))
          expect(items.get(copy.id)).toMatchObject(copy);
      }
      for (const api of apis) expect(api.log).toEqual([]);
    },
  );
  await fc.assert(property, settings);
  // The test proves little unless it met each outcome often.
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10 * settings.numRuns);
}, 3_600_000);
