import { describe, expect, test } from 'vitest';
import { mapStore } from '../../examples/own-store/map-store.js';
import { repositoryChecks } from '../../src/testing.js';

describe('the example, which uses only what the package exports', () => {
  for (const { name, run } of repositoryChecks({ open: mapStore, durable: false })) test(name, run);
});

// Each of these is the example store with one fault, which the checks of rolebook/testing must find.

/** Replaces methods of the store, of its writers and of its snapshots. Each gets the sound object first. */
const broken = (faults) => () => {
  const wrap = (sound) => {
    const own = Object.entries(faults).filter(([name]) => name in sound);
    return { ...sound, ...Object.fromEntries(own.map(([name, fault]) => [name, (...args) => fault(sound, ...args)])) };
  };
  const store = mapStore();
  return wrap({
    ...store,
    write: (work) => store.write((writer) => work(wrap(writer))),
    snapshot: () => ({ reader: wrap(store.snapshot().reader), release() {} }),
  });
};

/** Misreads each part of a query. */
const misreading = (change) =>
  broken({ list: (sound, query, anchors) => sound.list(JSON.parse(JSON.stringify(query), change), anchors) });
const sorted = (values) => Object.fromEntries(Object.entries(values).sort());
const reordering = (compare) =>
  broken({
    list: (sound, query, anchors) =>
      sound
        .list(query, anchors)
        .map((entries) => (query.order === 'NAME' && !query.backward ? entries.sort(compare) : entries)),
  });

/** Its work reads the committed state while others do, and its writes are made afterwards. */
async function withoutLocking(sound, work) {
  const { reader } = sound.snapshot();
  await Promise.resolve();
  return sound.write((writer) => work({ ...writer, count: reader.count }));
}

test.each([
  [
    'sorts the fields of an item, as jsonb does',
    'come back whole',
    broken({
      insert: (sound, rows) =>
        sound.insert(rows.map((row) => ({ ...row, item: { ...row.item, given: sorted(row.item.given) } }))),
    }),
  ],
  [
    'finds names in any letter case',
    'come back whole',
    broken({
      children: (sound, names) => sound.children(names.map((each) => ({ ...each, name: each.name.toLowerCase() }))),
    }),
  ],
  [
    'keeps only the marks of a provenance',
    'outlast an update',
    broken({ setProvenance: (sound, key, { marks }) => sound.setProvenance(key, { marks }) }),
  ],
  [
    'leaves the attributes of a removed role',
    'go with their item',
    broken({
      remove(sound, keys) {
        const kept = sound.attributes(keys);
        sound.remove(keys);
        for (const [at, key] of keys.entries()) sound.setAttributes(key, kept[at]);
      },
    }),
  ],
  [
    'cuts a list at 1,000',
    'thousands',
    broken({ list: (sound, query, anchors) => sound.list({ limit: 1000, ...query }, anchors) }),
  ],
  ['draws the same role each time', 'RANDOM', misreading((_, value) => (value === 'RANDOM' ? 'ADDED' : value))],
  [
    'keeps an attachment that was erased',
    'rewritten and cut',
    broken({
      rewriteLog: (sound, at, texts) => sound.rewriteLog(at, { attachment: sound.logAttachments([at])[0], ...texts }),
    }),
  ],
  [
    'commits work that throws',
    'leaves nothing',
    broken({
      write: (sound, work) =>
        sound
          .write((writer) =>
            work(writer).then(
              (value) => () => value,
              (error) => () => Promise.reject(error),
            ),
          )
          .then((end) => end()),
    }),
  ],
  ['shows later writes in a snapshot', 'snapshot', broken({ snapshot: (sound) => ({ reader: sound, release() {} }) })],
  ['lets writes read a stale state', 'that cross', broken({ write: withoutLocking })],
  ['does not skip keys', 'keys rise', broken({ skipKeys() {} })],
  ['closes at once', 'close waits', broken({ close: async () => {} })],
  ['does not fold', 'filters', misreading((key, value) => (key === 'folded' ? false : value))],
  ['takes lt for lte', 'filters', misreading((key, value) => (key === 'op' && value === 'lt' ? 'lte' : value))],
  ['takes "every" for "some" in a list', 'filters', misreading((key, value) => key === 'passing' || value)],
  ['ignores an offset', 'filters', misreading((key, value) => (key === 'offset' ? 0 : value))],
  [
    'orders by UTF-16 units',
    'filters',
    reordering(({ place: a }, { place: b }) => (a.text < b.text ? -1 : +(a.text > b.text))),
  ],
  [
    'loses the search words at an update',
    'follow renames',
    broken({
      update: (sound, row) => sound.update({ ...row, listing: row.listing && { ...row.listing, words: ' w' } }),
    }),
  ],
])('a store that %s fails', async (_, check, open) => {
  const [{ run }] = repositoryChecks({ open, durable: false }).filter(({ name }) => name.includes(check));
  await expect(run()).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
});

test('a store that forgets fails, unless it says that it is not durable', async () => {
  await expect(repositoryChecks({ open: mapStore })[0].run()).rejects.toThrow('Wrong answer to items');
  await repositoryChecks({ open: broken({}), durable: false })[0].run();
});
