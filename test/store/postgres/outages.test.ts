import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../../support/command.js';
import { numbered } from '../../support/people.js';
import { startCluster } from '../../support/postgres-cluster.js';
import { relayTo } from '../../support/relay.js';
import { newStore, open } from '../../support/stores.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

test('PostgreSQL crashes and restarts under load: no acknowledged write is lost, and the servers carry on', async () => {
  const cluster = await startCluster();
  onTestFinished(() => cluster.remove());
  const servers = await Promise.all([0, 1].map(() => serve(['--db', cluster.url])));
  const readiness = () => Promise.all(servers.map(async ({ url }) => (await fetch(new URL('/ready', url))).status));
  const [acknowledged, refused, codes] = [[], [], new Set()];
  let isWriting = true;
  const writers = numbered(8, 'w').map(async (writer, index) => {
    for (let count = 0; isWriting; count++) {
      const name = `${writer}-${count}`;
      await servers[index % 2].createUser({ name, emails: [{ name: 'work' }] }).then(
        () => acknowledged.push(name),
        ({ code, message }) => {
          codes.add(code);
          if (message.includes('Nothing was written')) refused.push(name);
          return setTimeout(50);
        },
      );
    }
  });
  const moreWrites = () => {
    const enough = acknowledged.length + 30;
    return eventually(() => expect(acknowledged.length).toBeGreaterThan(enough));
  };

  for (let round = 0; round < 2; round++) {
    await moreWrites();
    await cluster.crash();
    expect(await readiness()).toEqual([503, 503]);
    await expect(servers[0].userNames()).rejects.toMatchObject({ code: 'STORE_UNAVAILABLE' });
    await cluster.restart();
    await eventually(async () => expect(await readiness()).toEqual([200, 200]));
  }
  await moreWrites();
  isWriting = false;
  await Promise.all(writers);

  expect([...codes].filter((code) => code !== 'STORE_BUSY')).toEqual(['STORE_UNAVAILABLE']);
  const { repository } = await open(cluster.url);
  const [users] = await repository.list({ scope: 'type', type: 'user', order: 'ADDED' }, [[]]);
  const names = new Set(users.filter(({ item }) => item.held.emails.length === 1).map(({ item }) => item.name));
  expect(names.size).toBe(users.length);
  expect(acknowledged.filter((name) => !names.has(name))).toEqual([]);
  expect(refused.filter((name) => names.has(name))).toEqual([]);
  for (const server of servers) {
    const { code, stderr } = await server.stop();
    expect([code, stderr.includes('s3cret')]).toEqual([0, false]);
  }
}, 240_000);

test('a write whose commit goes unanswered says that it may have been kept', async () => {
  const db = newStore('postgres');
  const [relay, direct] = [await relayTo(db), await open(db)];
  const api = await open(relay.url);
  let isCommitting = false;
  relay.state.passes = (bytes, from) => {
    isCommitting ||= bytes.includes('commit\0');
    if (isCommitting && from === 'database') relay.cut();
    return from === 'client' || !isCommitting;
  };
  await expect(api.createUser({ name: 'ada' })).rejects.toMatchObject({
    code: 'STORE_UNAVAILABLE',
    message: expect.stringContaining('may have been kept'),
  });
  expect(await direct.userNames()).toEqual(['ada']);
});

test('a network that goes silent gives errors, not endless waits, and its return needs no restart', async () => {
  const relay = await relayTo(newStore('postgres'));
  const api = await open(relay.url, { readMilliseconds: 2000, writeWaitMilliseconds: 1000 });
  relay.state.passes = () => false;
  const waiting = [
    api.opened.ping(),
    api.directory.run('createUser', { name: 'lost' }),
    api.directory.exportFile({ format: 'backup' }).next(),
  ];
  const outcomes = await Promise.allSettled(waiting);
  expect(outcomes.map(({ reason }) => reason?.code)).toEqual(Array(3).fill('STORE_UNAVAILABLE'));
  relay.state.passes = () => true;
  await eventually(() => api.createUser({ name: 'ada' }));
  expect(await api.userNames()).toEqual(['ada']);
});

test('connections that were cut while they were idle cost no request', async () => {
  const relay = await relayTo(newStore('postgres'));
  const api = await open(relay.url);
  for (const work of [() => api.opened.ping(), (name) => api.directory.run('createUser', { name })]) {
    await work('ada');
    relay.state.passes = () => {
      relay.cut();
      relay.state.passes = () => true;
    };
    await work('bo');
  }
  expect(await api.userNames()).toEqual(['ada', 'bo']);
});
