import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { at } from '../../support/client.js';
import { serve } from '../../support/command.js';
import { historyOf } from '../../support/history.js';
import { numbered } from '../../support/people.js';
import { newStore, open } from '../../support/stores.js';

/** They start at the same moment, on an empty database. */
function twoServers() {
  const db = newStore('postgres');
  return Promise.all([0, 1].map(() => serve(['--db', db, '--limit', 'writeWaitMilliseconds=100000'])));
}

const outcomeOf = (write) =>
  write.then(
    () => 'written',
    ({ code }) => code,
  );

test('of 40 racing creations of one name across two servers, one wins and 39 get NAME_TAKEN', async () => {
  const servers = await twoServers();
  for (const input of [() => ({ name: 'ada' }), (name) => ({ name, externalId: '7' })]) {
    const racers = numbered(40, 'u').map((name, index) => outcomeOf(servers[index % 2].createUser(input(name))));
    expect((await Promise.all(racers)).sort()).toEqual([...Array(39).fill('NAME_TAKEN'), 'written']);
  }
  expect(await servers[1].userNames()).toHaveLength(2);
});

test('crossed moves make no cycle, and a user and their email changed at once leave no stale value', async () => {
  const [one, other] = await twoServers();
  for (const round of numbered(15, 'r')) {
    const pair = [];
    for (const name of ['a', 'b'])
      pair.push({ id: (await one.addCollection({ type: 'people', name: round + name })).id });
    const moves = [one.moveItem({ item: pair[0], to: pair[1] }), other.moveItem({ item: pair[1], to: pair[0] })];
    expect((await Promise.all(moves.map(outcomeOf))).sort()).toEqual(['BAD_USER_INPUT', 'written']);

    await one.createUser({ name: round, fullName: 'Old', emails: [{ name: 'work', address: 'old@example.org' }] });
    await Promise.all([
      one.updateRole({ role: at(`users/${round}`), set: { user: { fullName: 'New' } } }),
      other.updateRole({ role: at(`users/${round}/emails/work`), set: { email: { address: 'new@example.org' } } }),
      other.addRole({
        to: at(`users/${round}/emails`),
        role: { email: { name: 'home', address: 'home@example.org' } },
      }),
    ]);
  }
  const { users, emails } = await one.ask(
    '{ users { nodes { emails { address phrase } } } emails { nodes { address phrase } } }',
  );
  const wanted = ['new', 'home'].map((name) => ({ address: `${name}@example.org`, phrase: 'New' }));
  expect(users.nodes).toEqual(Array(15).fill({ emails: wanted }));
  expect(emails.nodes).toEqual(Array(15).fill(wanted).flat());
  expect(await other.userNames({ search: 'old' })).toEqual([]);
  // A restore derives everything afresh.
  const restored = await open('memory');
  await restored.importFile(await one.export('BACKUP'));
  expect(await other.everything()).toEqual(await restored.everything());
});

/** The changes that a subscription over server-sent events has delivered so far. */
async function subscribe(url, after) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'text/event-stream' },
    body: JSON.stringify({
      query: 'subscription ($after: String) { changes(after: $after) { cursor transaction } }',
      variables: { after },
    }),
    signal: stop.signal,
  });
  const changes = [];
  async function read() {
    let rest = '';
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const lines = (rest + text).split('\n');
      rest = lines.pop();
      for (const line of lines) if (line.startsWith('data: {')) changes.push(JSON.parse(line.slice(6)).data.changes);
    }
  }
  read().catch((error) => stop.signal.aborted || changes.push(error));
  return changes;
}

test('with two servers and 16 writers, a poller and a subscriber each see every change once, in the same order', async () => {
  const servers = await twoServers();
  const histories = servers.map(historyOf);
  await servers[0].createUser({ name: 'shared' });
  const start = await histories[0].end();
  const subscribed = await subscribe(servers[1].url, start);

  const acknowledged = [];
  const writers = numbered(16, 'w').map(async (writer, index) => {
    for (const name of numbered(10, `${writer}-`)) {
      const contended = { updateRole: { role: at('users/shared'), set: { user: { description: name } } } };
      const steps = [{ createUser: { name, emails: [{ name: 'work' }] } }, ...(index % 4 === 0 ? [contended] : [])];
      acknowledged.push(await histories[index % 2].write(...steps));
    }
  });
  let isWriting = true;
  const written = Promise.all(writers).finally(() => (isWriting = false));
  const polled = [];
  for (let after = start, turn = 0, isLast = false; !isLast; await setTimeout(5)) {
    const wasWriting = isWriting;
    const page = await histories[turn++ % 2].page({ after, first: 50 });
    polled.push(...page.nodes);
    after = page.resumeCursor;
    isLast = !wasWriting && !page.pageInfo.hasNextPage;
  }
  await written;

  const brief = (changes) => changes.map(({ cursor, transaction }) => ({ cursor, transaction }));
  const all = await histories[1].changes({ after: start });
  const runs = all.map(({ transaction }) => transaction).filter((id, index, ids) => id !== ids[index - 1]);
  expect(runs.toSorted()).toEqual(acknowledged.toSorted());
  expect(brief(polled)).toEqual(brief(all));
  await vi.waitFor(() => expect(subscribed).toEqual(brief(all)), 60_000);
  // The order is that of the commits: each change to the shared user starts from the one before.
  const shared = all.filter(({ kind }) => kind === 'UPDATED').map(({ fields: [field] }) => field);
  expect(shared).toHaveLength(40);
  expect(shared.slice(1).map(({ before }) => before)).toEqual(shared.slice(0, -1).map(({ after }) => after));
});
