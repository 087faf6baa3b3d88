import { findBreakingChanges, buildSchema as parseSchema } from 'graphql';
import { expect, test } from 'vitest';
import { Catalog } from '../../src/model/catalog.js';
import { buildSchema } from '../../src/schema/schema.js';
import { readShared } from './data.js';

test('the schema offers all of core.graphql and files.graphql', () => {
  const wanted = parseSchema(readShared('api/core.graphql') + readShared('api/files.graphql'));
  expect(findBreakingChanges(wanted, buildSchema(new Catalog()))).toEqual([]);
});
