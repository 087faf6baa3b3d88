import { findBreakingChanges, buildSchema as parseSchema } from 'graphql';
import { expect, test } from 'vitest';
import { buildSchema } from '../../src/graphql/schema/schema.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { readShared } from './data.js';

test('the schema offers all of the agreed API', () => {
  const parts = ['core', 'files', 'access', 'history', 'profile', 'policy', 'sync', 'duplicates'];
  const wanted = parseSchema(parts.map((name) => readShared(`api/${name}.graphql`)).join('\n'));
  expect(findBreakingChanges(wanted, buildSchema(new Catalog()))).toEqual([]);
});
