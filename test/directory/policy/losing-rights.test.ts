// Another process is a second directory on the same store: the first hears nothing of its writes.

import { graphql, parse, subscribe } from 'graphql';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { PRESETS } from '../../../src/directory/index.js';
import { openDirectory } from '../../../src/index.js';
import { createSchema } from '../../../src/server.js';
import { mount } from '../../library/hosts.js';
import { at, link } from '../../support/client.js';
import { historyOf, remove, set } from '../../support/history.js';
import { listen } from '../../support/http.js';
import { add, COMPANY, outcomeOf, staff } from '../../support/policy.js';
import { newStore, open, STORES } from '../../support/stores.js';
import { overEvents, overWebSocket } from '../../support/streams.js';

const GENDER = '{ user(name: "cy") { gender } }';
const CHANGES = 'subscription ($after: String) { changes(after: $after) { type fields { field } } }';
const OTHER_MAINTAINERS = JSON.stringify({ ...PRESETS.company, maintainers: [] });

/** How the maintainer hr loses the right to cy's gender, and what they get then. */
const LOSSES = [
  ['leaves the group', (directory) => directory.apply([remove('directory-maintainers', 'hr')]), null],
  ['is left out of a new policy', (directory) => directory.policy.set(OTHER_MAINTAINERS), null],
  ['is deactivated', (directory) => directory.apply([set('users/hr', 'user', { active: false })]), 'UNAUTHENTICATED'],
  ['is removed', (directory) => directory.apply([remove('users', 'hr')]), 'UNAUTHENTICATED'],
];

/** Holds the clock by which rights are cached, so that a slow machine cannot make a cache look brief. */
function holdClock() {
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  return { passOneSecond: () => (now += 1000) };
}

const genderIn = ({ data, errors }) => errors?.[0].extensions.code ?? data.user.gender;

/** The fields of the next change to a user, or the code that ends the stream. */
async function nextFields(next) {
  const { data, errors } = await next();
  if (errors) return errors[0].extensions.code;
  return data.changes.type === 'user' ? data.changes.fields.map(({ field }) => field) : nextFields(next);
}

describe.each(STORES.filter((store) => store !== 'memory'))('%s', (store) => {
  test.each(LOSSES)('someone who %s in another process has lost the right a second later', async (_, lose, left) => {
    const db = newStore(store);
    const other = await open(db);
    await other.directory.apply(staff);
    await other.directory.policy.set(COMPANY);
    const token = await other.directory.tokens.create({ name: 'hr', scope: 'write', user: 'hr' });
    const caller = { scope: 'write', user: { id: (await other.directory.items.user('hr')).id } };
    const variables = { after: (await other.directory.history.changes({ last: 0 })).resumeCursor };

    const [server, lane] = [await open(db), await open(db, { inLane: true })];
    const opened = await openDirectory({ db });
    onTestFinished(() => opened.close());
    const host = await mount('node:http', { opened });
    host.sessions.set('hr', caller);
    const [view, schema, contextValue] = [
      host.directory.as(caller),
      createSchema(host.directory),
      { rolebookCaller: caller },
    ];
    const reads = [
      ...[server.as(token), lane.as(token), host.as('hr')].map((client) => () => client.send(GENDER).then(genderIn)),
      () => graphql({ schema, source: GENDER, contextValue }).then(genderIn),
      () =>
        view.getUser('cy').then(
          ({ gender = null }) => gender,
          ({ code }) => code,
        ),
    ];
    const streams = [];
    for (const [url, credentials] of [
      [await listen(server), token],
      [host.url, 'hr'],
    ])
      for (const over of [overEvents, overWebSocket])
        streams.push((await over(url, CHANGES, { token: credentials, variables })).next);
    const bare = await subscribe({ schema, document: parse(CHANGES), variableValues: variables, contextValue });
    onTestFinished(() => bare.return());
    streams.push(() =>
      bare.next().then(
        ({ value }) => value,
        (error) => ({ errors: [error] }),
      ),
    );

    await other.directory.apply([set('users/cy', 'user', { gender: 'x' })]);
    for (const next of streams) expect(await nextFields(next)).toEqual(['gender']);
    const clock = holdClock();
    clock.passOneSecond();
    for (const read of reads) expect(await read()).toBe('x');
    await lose(other.directory);
    const write = { role: at('users/cy'), set: { user: { gender: 'y' } } };
    expect(await outcomeOf(view.updateRole(write))).toBe(left ?? 'FORBIDDEN');
    clock.passOneSecond();
    for (const read of reads) expect(await read()).toBe(left);
    await other.directory.apply([set('users/cy', 'user', { gender: 'z' }), set('users/cy', 'user', { titles: 'PhD' })]);
    for (const next of streams) expect(await nextFields(next)).toEqual(left ?? ['titles']);
  });

  test('a first policy, and a new manager, hold a second later', async () => {
    const db = newStore(store);
    const [other, server] = [await open(db), await open(db)];
    await other.directory.apply(staff);
    const ada = server.as(await other.directory.tokens.create({ name: 'ada', scope: 'read', user: 'ada' }));
    const places = async () => (await ada.ask('{ user(name: "cy") { locations { name } } }')).user.locations.length;
    const clock = holdClock();
    const seen = [await places()];
    for (const change of [
      () => other.directory.policy.set(COMPANY),
      () => other.directory.apply([set('users/bo', 'user', { manager: null })]),
    ]) {
      await change();
      clock.passOneSecond();
      seen.push(await places());
    }
    expect(seen).toEqual([3, 2, 1]);
  });
});

test('a right that is gained or lost in the same process holds at once', async () => {
  const api = await open('memory');
  await api.directory.apply(staff);
  await api.directory.policy.set(COMPANY);
  const di = api.as(await api.directory.tokens.create({ name: 'di', scope: 'write', user: 'di' }));
  const sees = async () => [
    (await di.item('board')) !== null,
    (await historyOf(di).changes()).some(({ item }) => item?.id === board.id),
  ];
  const board = await api.directory.items.collection('board');
  holdClock();
  expect(await sees()).toEqual([false, false]);
  await api.directory.apply([add('board', undefined, link('users/di'))]);
  expect(await sees()).toEqual([true, true]);
  await api.directory.apply([remove('board', 'di')]);
  expect(await sees()).toEqual([false, false]);
});
