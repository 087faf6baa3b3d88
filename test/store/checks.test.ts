import { describe, test } from 'vitest';
import { openRepository } from '../../src/store/open-repository.js';
import { repositoryChecks } from '../../src/testing.js';
import { newStore, STORES } from '../support/stores.js';

describe.each(STORES)('%s', (store) => {
  const dbs = new Map();
  function open(name) {
    if (!dbs.has(name)) dbs.set(name, newStore(store));
    return openRepository(dbs.get(name), { writeWaitMilliseconds: 100_000 });
  }
  for (const { name, run } of repositoryChecks({ open, durable: store !== 'memory' })) test(name, run);
});
