import { expect, test } from 'vitest';
import { onEveryStore, open } from '../support/stores.js';
import { CORE, checkWithScimmy, ENTERPRISE, patchOf, withScim } from './client.js';

const isWritable = ({ mutability }) => mutability !== 'readOnly';

/** The `round`th value for an attribute, made from what /Schemas says of it. `users` are there to be referred to. */
function sample(attribute, round, users, parent) {
  const { name, type, multiValued, subAttributes, canonicalValues } = attribute;
  if (type === 'complex') {
    // Scimmy allows no type where the standard suggests none.
    const parts = subAttributes.filter(isWritable).filter((part) => part.name !== 'type' || part.canonicalValues);
    const entry = Object.fromEntries(parts.map((part) => [part.name, sample(part, round, users, name)]));
    return multiValued ? [entry] : entry;
  }
  if (canonicalValues) return canonicalValues[round % canonicalValues.length];
  if (type === 'boolean') return round % 2 === 1;
  if (type === 'reference') return `https://example.org/${round}`;
  if (type === 'binary') return btoa(`certificate ${round}`);
  if (name === 'value' && ['manager', 'members'].includes(parent)) return users[round].id;
  return name === 'value' && parent === 'emails' ? `mail${round}@example.org` : `${name} ${round}`;
}

onEveryStore((open) => {
  test.each(['User', 'Group'])('each attribute of a %s can be created, replaced, patched and removed', async (kind) => {
    const { scim } = await withScim(open());
    const users = [];
    for (const name of ['a', 'b', 'c', 'd']) users.push(await scim.addUser(name));
    const { endpoint, schema, schemaExtensions = [] } = await scim.get(`/ResourceTypes/${kind}`);
    const targets = [{ urn: schema, attribute: { name: 'externalId', type: 'string' } }];
    for (const urn of [schema, ...schemaExtensions.map((extension) => extension.schema)])
      for (const attribute of (await scim.get(`/Schemas/${urn}`)).attributes.filter(isWritable))
        targets.push({ urn, attribute });
    expect(targets.length).toBe({ User: 27, Group: 3 }[kind]);

    const whole = (round) => {
      const resource = {};
      for (const { urn, attribute } of targets) {
        if (urn !== schema) resource[urn] ??= {};
        (resource[urn] ?? resource)[attribute.name] = sample(attribute, round, users);
      }
      return resource;
    };
    const shown = ({ password, ...resource }) => resource;
    const { id, ...created } = await scim.post(endpoint, whole(0));
    expect(created).toMatchObject(shown(whole(0)));
    const url = `${endpoint}/${id}`;
    expect(await scim.put(url, whole(1))).toMatchObject(shown(whole(1)));

    for (const { urn, attribute } of targets) {
      const path = `${urn}:${attribute.name}`;
      const after = async (operation) => {
        const resource = (await scim.patch(url, operation)) ?? (await scim.get(url));
        return { value: (urn === schema ? resource : resource[urn])?.[attribute.name] };
      };
      const expected = (value) => ({ value: attribute.returned === 'never' ? undefined : value });
      const [second, third] = [2, 3].map((round) => sample(attribute, round, users));
      expect(await after({ op: 'replace', path, value: second }), path).toMatchObject(expected(second));
      const added = attribute.multiValued ? [...second, ...third] : third;
      expect(await after({ op: 'add', path, value: third }), path).toMatchObject(expected(added));

      for (const part of attribute.subAttributes?.filter(({ mutability }) => mutability === 'readWrite') ?? []) {
        if (!(part.name in [third].flat()[0])) continue;
        const value = sample(part, 1, users, attribute.name);
        await scim.patch(url, { op: 'replace', path, value: second });
        const last = async (op) => [(await after({ op, path: `${path}.${part.name}`, value })).value].flat()[0];
        expect((await last('replace'))[part.name], `${path}.${part.name}`).toBe(value);
        expect((await last('remove'))?.[part.name], `${path}.${part.name}`).toBeUndefined();
      }

      if (attribute.required) {
        const { body } = await scim.send('PATCH', url, patchOf({ op: 'remove', path }));
        expect(body.scimType).toBe('mutability');
      } else
        expect((await after({ op: 'remove', path })).value, path).toEqual(
          { active: true, members: [] }[attribute.name],
        );
    }
    const left = { User: ['userName', 'active'], Group: ['displayName', 'members'] }[kind];
    expect(Object.keys(await scim.get(url)).sort()).toEqual(['id', 'meta', 'schemas', ...left].sort());
    await scim.delete(url);
  });
});

test('the check by scimmy can fail', () => {
  const user = { schemas: [`${CORE}:User`], id: '1', userName: 'ada' };
  checkWithScimmy(user);
  for (const fault of [{ userName: undefined }, { emails: [{ type: 'pigeon' }] }, { shoeSize: '7' }, { active: 'yes' }])
    expect(() => checkWithScimmy({ ...user, ...fault })).toThrow();
  const schemas = ['urn:ietf:params:scim:api:messages:2.0:Error'];
  expect(() => checkWithScimmy({ schemas, status: '400', scimType: 'uniqueness', detail: 'x' })).toThrow();
});

test('the discovery endpoints list what there is, and take neither filters nor writes', async () => {
  const { scim } = await withScim(open('memory'));
  const idsAt = async (path) => (await scim.get(path)).Resources.map(({ id }) => id);
  expect(await idsAt('/ResourceTypes')).toEqual(['User', 'Group']);
  expect(await idsAt('/Schemas')).toEqual([`${CORE}:User`, ENTERPRISE, `${CORE}:Group`]);
  expect((await scim.get(`/schemas/${encodeURIComponent(ENTERPRISE)}`)).name).toBe('EnterpriseUser');
  for (const [method, path, status] of [
    ['GET', '/Schemas/none', 404],
    ['GET', '/Schemas?filter=id+pr', 403],
    ['POST', '/Schemas', 405],
    ['DELETE', '/ServiceProviderConfig', 405],
    ['PUT', '/Users', 405],
    ['GET', '/Users/a/b', 404],
    ['GET', '/Users/%E0%A4%A', 404],
    ['GET', '', 404],
    ['GET', '/Me', 501],
    ['POST', '/Bulk', 501],
  ])
    expect((await scim.send(method, path)).status, path).toBe(status);
});

test('attributes and excludedAttributes choose what is shown, down to parts', async () => {
  const { scim } = await withScim(open('memory'));
  const { id, meta, ...ada } = await scim.addUser('ada', {
    name: { givenName: 'Ada', familyName: 'Quill' },
    emails: [{ value: 'ada@example.org', type: 'work' }],
    [ENTERPRISE]: { department: 'Care', division: 'North' },
  });
  const [core] = ada.schemas;
  const shown = (query) => scim.get(`/Users/${id}?${query}`);
  expect(await shown('attributes=NAME.givenName,emails.value,none,password')).toEqual({
    schemas: [core],
    id,
    name: { givenName: 'Ada' },
    emails: [{ value: 'ada@example.org' }],
  });
  expect(await shown(`attributes=${ENTERPRISE}:division`)).toEqual({
    schemas: ada.schemas,
    id,
    [ENTERPRISE]: { division: 'North' },
  });
  expect(await shown(`excludedAttributes=id,meta,name.familyName,${ENTERPRISE}`)).toEqual({
    ...ada,
    id,
    schemas: [core],
    name: { givenName: 'Ada' },
    [ENTERPRISE]: undefined,
  });
  const group = await scim.addGroup('ward');
  const added = await scim.patch(`/Groups/${group.id}?attributes=members.value`, {
    op: 'add',
    path: 'members',
    value: [{ value: id }],
  });
  expect(added).toEqual({ schemas: group.schemas, id: group.id, members: [{ value: id }] });
});
