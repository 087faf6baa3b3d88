import { createReadStream } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as rolebook from '../../src/index.js';
import { createHandler } from '../../src/server.js';
import { repositoryChecks } from '../../src/testing.js';
import { defineBadge, SECRET_KEY } from '../fixtures/badge.js';
import { at, clientOf } from '../support/client.js';
import { namesIn } from '../support/library.js';
import { mapStore } from './frozen/own-store/map-store.js';
import { frozenJson, frozenPath } from './frozen.js';
import { listenOnLoopback } from './loopback.js';
import { CONTENTS } from './probes.js';

describe("release 1's example store passes today's checks", () => {
  for (const { name, run } of repositoryChecks({ open: mapStore, durable: false })) test(name, run);
});

test("release 1's example store serves a directory through the library and GraphQL", async () => {
  const { contents, tokens } = frozenJson('stores/sqlite.json');
  const options = { roleTypes: [defineBadge(rolebook)], secretKey: SECRET_KEY, limits: { cost: 1e9 } };
  const directory = await rolebook.openDirectory({ db: mapStore(), ...options });
  onTestFinished(() => directory.close());
  await directory.importFile({ content: { stream: createReadStream(frozenPath('stores/backup.jsonl')) } });
  const api = clientOf(fetch, await listenOnLoopback(createHandler(directory)), tokens.admin);
  expect(await api.ask(CONTENTS)).toEqual(contents);

  await api.createUser({ name: 'ed', emails: [{ address: 'ed@new.example.org' }] });
  const where = { emails: { some: { domain: { eq: 'new.example.org' } } } };
  expect(await namesIn(directory.list('users', { where }))).toEqual(['ed']);
  const { transaction } = await directory.updateRole({ role: at('users/ed'), set: { user: { surname: 'Yarrow' } } });
  expect(await api.userNames({ search: 'yarr' })).toEqual(['ed']);
  await directory.undo({ transaction });
  expect(await api.userNames({ search: 'yarr' })).toEqual([]);
});
