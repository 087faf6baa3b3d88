import assert from 'node:assert/strict';
import type { Item } from '../model/item/item.js';
import { equals } from '../model/query/condition.js';
import type { Query, Reader } from '../store/repository.js';
import { assertAnswer } from './assert-answer.js';
import { item, ODD_TEXT, TREE, userRow } from './sample-rows.js';
import type { ChecksByName } from './store-fixture.js';

const [root, users, team, ada, bo] = TREE.map((row) => row.item) as [Item, Item, Item, Item, Item];
const LARGE_KEY = 2 ** 40;
const ALL_USERS: Query = { scope: 'type', type: 'user', order: 'ADDED' };

export const itemChecks: ChecksByName = {
  async 'items come back whole and in the order asked, also after a restart'(store) {
    const given = { zip: ODD_TEXT, a: '', phones: ['2', ODD_TEXT, '2'], bb: '007' };
    const role = { ...item(LARGE_KEY, 6, 'role', 'email', ODD_TEXT), user: 4, given, derived: { z: 'x', aKey: 5 } };
    const emails = { ...item(6, 4, 'collection', 'mailgroup', 'emails'), user: 4 };
    const holder: Item = { ...ada, version: 7, hasAttributes: true, held: { systems: [], emails: [role] } };
    async function check(reader: Reader): Promise<void> {
      assertAnswer(
        await reader.items([LARGE_KEY, 0, 4, 99, 1, 4]),
        [role, undefined, holder, undefined, root, holder],
        'items',
      );
      assertAnswer(await reader.items([]), [], 'items([])');
      assertAnswer(
        await reader.lineages([LARGE_KEY, 99, 1]),
        [[role, emails, holder, users, root], [], [root]],
        'lineages',
      );
      const names = ['ADA', 'ada ', 'ád_', '', 'bo'].map((name) => ({ parent: 2, name }));
      const found = await reader.children([...names, { parent: 1, name: 'bo' }, { parent: 6, name: ODD_TEXT }]);
      assertAnswer(found, [undefined, undefined, undefined, undefined, bo, undefined, role], 'children');
    }
    const repository = await store.open();
    await repository.write(async (writer) => {
      await writer.insert([...TREE, { item: emails }, { item: role }]);
      await writer.update({ ...userRow(4, 'ada'), item: holder });
      await check(writer);
      const owned = (await writer.owned([1, 4, 99])).toSorted((left, right) => left.key - right.key);
      assertAnswer(owned, [users, team, emails], 'owned');
      assertAnswer(await writer.withExternalId('user', 'A1'), holder, 'withExternalId');
      assertAnswer(await writer.withExternalId('user', 'a1'), undefined, 'withExternalId in another case');
      assertAnswer(await writer.withExternalId('email', 'A1'), undefined, 'withExternalId of another type');
    });
    await check(repository);
    await check(await store.reopen(repository));
  },

  async 'attributes, links and provenance outlast an update and a restart, and go with their item'(store) {
    const attributes = [
      { key: 'z', values: ['b', 'a', 'b', ''] },
      { key: 'Z', values: [ODD_TEXT.repeat(40_000)] },
    ];
    const provenance = { marks: ['m', ODD_TEXT], zip: { b: [1, null], a: true }, a: ODD_TEXT };
    const links = [
      { collection: 6, role: 4, position: 7 },
      { collection: 3, role: 5, position: 8 },
      { collection: 3, role: 4, position: 9 },
    ];
    const first = await store.open();
    await first.write(async (writer) => {
      await writer.insert([...TREE, { item: item(6, 1, 'collection', 'people', 'other') }]);
      for (const link of links.toReversed()) await writer.link(link);
      await writer.setAttributes(4, [{ key: 'old', values: ['x'] }]);
      await writer.setAttributes(4, attributes);
      await writer.setProvenance(5, { marks: ['m'] });
      await writer.setProvenance(4, { marks: ['old'] });
      await writer.setProvenance(4, provenance);
      await writer.update(userRow(4, 'cy'));
    });
    const repository = await store.reopen(first);
    assertAnswer(await repository.attributes([5, 4, 99]), [[], attributes, []], 'attributes');
    assertAnswer(await repository.linkers([4, 99, 5]), [[3, 6], [], [3]], 'linkers');
    assertAnswer(JSON.stringify(await repository.provenance([4, 3])), JSON.stringify([provenance, null]), 'provenance');

    await repository.write(async (writer) => {
      assertAnswer(await writer.marked(['old', 'm', ODD_TEXT, 'M']), [undefined, 5, 4, undefined], 'marked');
      assertAnswer(await writer.linksOf([4, 3]), links, 'linksOf');
      assertAnswer([await writer.hasLink(6, 4), await writer.hasLink(6, 5)], [true, false], 'hasLink');
      await writer.remove([6]);
      assertAnswer(await writer.linksOf([4]), links.slice(2), 'linksOf after removing a collection');
      await writer.remove([4]);
    });
    // An undo gives an item its old key again.
    await repository.write(async (writer) => {
      await writer.insert([userRow(4, 'cy')]);
      const left = [await writer.attributes([4]), await writer.provenance([4]), await writer.linkers([4])];
      assertAnswer(left, [[[]], [undefined], [[]]], 'attributes, provenance and linkers after remove');
      assertAnswer(await writer.marked([ODD_TEXT]), [undefined], 'marked after remove');
      await writer.link({ collection: 3, role: 4, position: 10 });
      await writer.unlink(3, 4);
      assertAnswer(await writer.linksOf([3]), links.slice(1, 2), 'linksOf after unlinking one');
      await writer.unlink(3);
      assertAnswer(await writer.linksOf([3]), [], 'linksOf after unlinking all');
    });
  },

  async 'a call may name thousands of items, and a field that a later start indexes finds old ones'(store) {
    const rows = Array.from({ length: 2100 }, (_, index) =>
      userRow(10 + index, `u${index}`, { surname: `s${index % 700}` }),
    );
    const keys = rows.map((row) => row.item.key);
    const first = await store.open();
    await first.write(async (writer) => writer.insert([...TREE.slice(0, 2), ...rows]), { bulk: true, exclusive: true });
    const repository = await store.reopen(first, [{ type: 'user', field: 'surname' }]);
    const keysOf = async (query: Partial<Query>, anchor: number[] = []): Promise<unknown> =>
      (await repository.list({ ...ALL_USERS, ...query }, [anchor]))[0]?.map((entry) => entry.item.key);
    const operand = rows.map((row) => row.item.name);
    assertAnswer(
      (await repository.items(keys)).map((found) => found?.key),
      keys,
      'items',
    );
    assertAnswer(await keysOf({}), keys, 'list without a limit');
    assertAnswer(await keysOf({ scope: 'keys' }, keys.toReversed()), keys, 'list of many keys');
    assertAnswer(
      await keysOf({ where: { is: 'text', field: 'name', tests: [{ op: 'in', operand, folded: false }] } }),
      keys,
      'list with a long "in"',
    );
    assertAnswer(await keysOf({ where: equals('surname', 's7') }), [17, 717, 1417], 'list by a newly indexed field');
    await repository.write(async (writer) => writer.remove(keys.slice(1)));
    assertAnswer(await repository.count({ scope: 'members' }, [[2], [1]]), [1, 0], 'count after remove');
  },

  async 'the order RANDOM draws each match, and nothing else'(store) {
    const repository = await store.open();
    await repository.write(async (writer) => {
      await writer.insert([...TREE, userRow(6, 'cy'), userRow(7, 'di')]);
      for (const role of [4, 5, 6]) await writer.link({ collection: 3, role, position: 10 + role });
    });
    const query: Query = {
      scope: 'members',
      where: { is: 'not', of: equals('name', 'bo') },
      order: 'RANDOM',
      limit: 1,
    };
    const draws = await repository.list(query, Array(60).fill([3]));
    assert.deepEqual(
      new Set(draws.map((entries) => entries.map((entry) => entry.item.name).join())),
      new Set(['ada', 'cy']),
    );
  },
};
