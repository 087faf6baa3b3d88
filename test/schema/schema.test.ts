import { readFileSync } from 'node:fs';
import { isEnumType, isSpecifiedScalarType, printSchema } from 'graphql';
import { expect, test } from 'vitest';
import { buildSchema } from '../../src/graphql/schema/schema.js';
import { field } from '../../src/model/own-types/define.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { withBadge } from '../support/badges.js';
import { onEveryStore } from '../support/stores.js';

const schema = buildSchema(new Catalog());

test('schema.graphql is up to date (if not: npm run schema)', () => {
  const checkedIn = readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8');
  expect(checkedIn.replaceAll('\r\n', '\n')).toBe(`${printSchema(schema)}\n`);
});

test('every type, field, argument and enum value has a description', () => {
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  );
  const parts = types.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [type, ...members, ...members.flatMap(({ args = [] }) => args)].map((part) => ({
      ...part,
      name: `${type.name} ${part.name}`,
    }));
  });
  expect(parts.length).toBeGreaterThan(500);
  expect(parts.filter(({ description }) => !/\w.*\./.test(description ?? '')).map(({ name }) => name)).toEqual([]);
});

const own = withBadge({
  fields: {
    serial: field.text('Its number.', { indexed: true, search: 'words' }),
    holder: field.text('The name on it.'),
    doors: field.list('What it opens.'),
    site: field.reference('location', 'Where it works.'),
  },
  derive: ({ user, references }) => ({ holder: `${user?.fullName} of ${references.site?.city}` }),
});

onEveryStore((open) => {
  test('a fifth role type gets its fields, inputs, filters and search from its definition', async () => {
    const api = await open([], own);
    await api.createUser({
      name: 'ada',
      locations: [{ name: 'hq', city: 'Delft' }],
      badges: [{ name: 'b', serial: 'XK7', doors: ['front'], site: 'hq' }],
    });
    expect(
      await api.ask(`{
        badges(where: { serial: { eq: "xk7", insensitive: true }, site: { city: { eq: "Delft" } } }) { nodes { holder parent { type } } }
        users(search: "xk", where: { badges: { some: { doors: { some: { eq: "front" } } } } }) { nodes { badges { site { name } } } }
      }`),
    ).toEqual({
      badges: { nodes: [{ holder: 'Ada of Delft', parent: { type: 'wallet' } }] },
      users: { nodes: [{ badges: [{ site: { name: 'hq' } }] }] },
    });
  });
});
