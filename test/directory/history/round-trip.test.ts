import fc from 'fast-check';
import { expect, test } from 'vitest';
import { history } from '../../store/arbitraries.js';
import { historyOf, timeless } from '../../support/history.js';
import { onEveryStore } from '../../support/stores.js';

const settings = { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 4), endOnFailure: true };

/** A copy that is kept by the recipe in docs/history.md: it knows only the log's kinds, ids and given fields. */
function replay(changes) {
  const copy = new Map();
  for (const { kind, itemId, type, path, fields } of changes) {
    if (kind === 'ADDED') copy.set(itemId, { name: path.at(-1), type, values: {}, links: new Set() });
    const item = copy.get(itemId) ?? { values: {}, links: new Set() };
    if (kind === 'REMOVED') copy.delete(itemId);
    for (const { field, before, after } of fields) {
      if (kind === 'LINKED') item.links.add(after[0]);
      else if (kind === 'UNLINKED') item.links.delete(before[0]);
      else if (kind === 'RENAMED' || field === 'type') item[field] = after[0];
      else if (kind !== 'MOVED') item.values[field] = after ?? undefined;
    }
  }
  return copy;
}

onEveryStore((open) => {
  test('undoing random transactions in reverse gives back each earlier directory, and redoing them the last', async () => {
    const kinds = new Set();
    const property = fc.asyncProperty(history, async (transactions) => {
      const api = await open();
      const log = historyOf(api);
      const done = [];
      for (const steps of transactions) {
        const before = done.length % 4 === 0 ? await timeless(api) : undefined;
        const id = await log.write(...steps).catch(({ code }) => void expect(code).not.toBe('INTERNAL_SERVER_ERROR'));
        if (id) done.push({ id, before, steps });
      }
      const last = await timeless(api);

      const changes = await log.changes();
      for (const { kind } of changes) kinds.add(kind);
      const copy = replay(changes);
      expect([...copy.keys()].sort()).toEqual(
        [...last.keys()].filter((id) => !['', 'users'].includes(last.get(id).path.join('/'))).sort(),
      );
      for (const [id, { name, type, values, links }] of copy) {
        const item = last.get(id);
        expect({ name, type }).toEqual({ name: item.name, type: item.type });
        const given = item.explicit ?? (item.description === null ? [] : ['description']);
        const attributes = (item.attributes ?? []).map(({ key }) => `attributes.${key}`);
        expect(
          Object.keys(values)
            .filter((field) => values[field])
            .sort(),
        ).toEqual([...given, ...attributes].sort());
        const linked = [...last.values()].filter((role) => role.memberOf?.nodes.some((group) => group.id === id));
        expect([...links].sort()).toEqual(linked.map((role) => role.id).sort());
      }

      const undos = [];
      for (const { id, before, steps } of done.reverse()) {
        undos.push(await log.undo(id));
        if (before) expect(await timeless(api), JSON.stringify(steps)).toEqual(before);
      }
      for (const id of undos.reverse()) await log.undo(id);
      expect(await timeless(api)).toEqual(last);
    });
    await fc.assert(property, settings);
    expect(kinds.size).toBe(7);
  }, 3_600_000);
});
