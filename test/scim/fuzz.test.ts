import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultLimits } from '../../src/model/limits.js';
import { ScimError } from '../../src/scim/errors.js';
import { passes } from '../../src/scim/filter/evaluate.js';
import { parseFilter } from '../../src/scim/filter/parse.js';
import { resolvePath } from '../../src/scim/schema/paths.js';
import { USER } from '../../src/scim/schema/user.js';
import { onEveryStore, open } from '../support/stores.js';
import { ENTERPRISE, patchOf, withScim } from './client.js';

const runs = (usual) => ({ seed: 7644, numRuns: Number(process.env.FUZZ_RUNS ?? usual) });
const parse = (text) => parseFilter(text, (name) => resolvePath(USER, name), defaultLimits);
const pick = fc.constantFrom;

const PATHS =
  'userName displayName title name.familyName externalId emails emails.type phoneNumbers addresses.locality addresses.country department'.split(
    ' ',
  );
const WORDS = ['ada', 'ADA', 'Adá', 'de Vries', 'vries', 'e', '', 'work', 'NL', 'ada@example.org'];
const OPERATORS = 'eq ne co sw ew gt le'.split(' ');
const testOf = (paths) =>
  fc.tuple(pick(...paths), pick(...OPERATORS), pick(...WORDS)).map(([path, op, word]) => `${path} ${op} "${word}"`);
const { filter: filters } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    testOf(PATHS),
    pick(...PATHS.map((path) => `${path} pr`), 'active eq true', 'active ne true'),
    fc
      .tuple(testOf(['value', 'type']), pick('and', 'or', 'and not'), testOf(['value', 'type']))
      .map(([a, word, b]) => `emails[${a} ${word} (${b})]`),
    fc.tuple(tie('filter'), pick('and', 'or'), tie('filter')).map(([a, word, b]) => `(${a}) ${word} ${b}`),
    tie('filter').map((filter) => `not (${filter})`),
  ),
}));

test('any text parses to a filter that can be tested, or is refused as invalidFilter', () => {
  const piece = fc.oneof(
    pick(...'()[]".\\ ', ' and ', 'not', 'null', '1e999', '{}', '__proto__', `${ENTERPRISE}:`),
    fc.string({ unit: 'binary' }),
  );
  const damaged = fc
    .tuple(filters, fc.array(fc.tuple(fc.nat(80), fc.nat(5), piece), { maxLength: 3 }))
    .map(([text, edits]) => edits.reduce((so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut), text));
  const property = fc.property(damaged, (text) => {
    try {
      passes(parse(text), { userName: 'ada', emails: [{ value: 'ada@example.org' }] });
    } catch (error) {
      if (!(error instanceof ScimError) || error.scimType !== 'invalidFilter') throw error;
    }
  });
  fc.assert(property, runs(2000));
});

onEveryStore((open) => {
  test('the condition that a filter compiles to loses no match', async () => {
    const here = {
      name: 'cy',
      prefix: 'de',
      surname: 'Vries',
      emails: [{ name: 'work' }],
      locations: [{ name: 'nl', country: 'Netherlands' }],
    };
    const { scim } = await withScim(open([{ createUser: here }]));
    for (const [index, word] of WORDS.slice(1, 5).entries()) {
      await scim.addUser(word, {
        externalId: word,
        active: index % 2 === 0,
        ...(index > 0 && { displayName: word, title: word, department: WORDS[index], name: { familyName: word } }),
        emails: [{ value: 'ada@example.org', type: ['work', 'home'][index] }],
        phoneNumbers: [{ value: word, type: ['fax', 'work'][index] }],
        addresses: [{ locality: word, country: ['NL', 'nl', 'Netherlands'][index] }],
      });
    }
    const everyone = (await scim.get('/Users')).Resources;
    const property = fc.asyncProperty(filters, async (text) => {
      const { Resources } = await scim.get(`/Users?attributes=id&filter=${encodeURIComponent(text)}`);
      expect(Resources.map(({ id }) => id)).toEqual(
        everyone.filter((user) => passes(parse(text), user)).map(({ id }) => id),
      );
    });
    await fc.assert(property, runs(40));
  });
});

const entries = (parts, types) =>
  fc.uniqueArray(fc.record({ ...parts, type: pick(...types) }, { requiredKeys: [Object.keys(parts)[0]] }), {
    maxLength: 4,
    selector: (entry) => `${entry.type?.toLowerCase()} ${Object.values(entry)[0]}`,
  });
const lists = fc.record({
  emails: entries({ value: pick('a@example.org', 'A@example.org', 'b@example.org') }, [
    'work',
    'Work',
    'home',
    'other',
  ]),
  phoneNumbers: entries({ value: pick('1', '2', '3') }, ['work', 'fax', 'mobile', 'home', 'other']),
  addresses: entries({ locality: pick('Delft', 'Leiden'), country: pick('NL', 'Holland'), formatted: pick('x') }, [
    'work',
    'home',
    'other',
  ]),
});

test('after any series of PUTs the lists are as last sent, and sending them again writes nothing', async () => {
  const { scim, history, person } = await withScim(open('memory'));
  const url = `/Users/${(await scim.addUser('ada')).id}`;
  const property = fc.asyncProperty(lists, fc.nat(4), async (sent, primary) => {
    const body = JSON.parse(JSON.stringify({ userName: 'ada', ...sent }));
    for (const name in sent) if (body[name][primary]) body[name][primary].primary = true;
    const put = () => scim.put(`${url}?excludedAttributes=meta`, body);
    const { emails = [], phoneNumbers = [], addresses = [], userName } = await put();
    expect({ userName, emails, phoneNumbers, addresses }).toEqual(body);
    const stored = await person('ada');
    expect(stored.emails.length).toBe(emails.length);
    if (emails[primary]) expect(stored.emails[0].address).toBe(emails[primary].value);
    expect(stored.locations.filter(({ city, phones, faxes }) => !city && phones.length + faxes.length === 0)).toEqual(
      [],
    );
    expect(await history.during(put)).toEqual([]);
  });
  await fc.assert(property, runs(40));
});

test('any patch is applied or refused as the fault of the client', async () => {
  const { scim } = await withScim(open('memory'));
  const urls = [`/Users/${(await scim.addUser('ada')).id}`, `/Groups/${(await scim.addGroup('ward')).id}`];
  const keys = [
    ...PATHS,
    'name',
    'manager',
    ENTERPRISE,
    'members',
    'value',
    'type',
    'primary',
    'emails[type eq "work"]',
    'addresses[type pr].region',
    'constructor',
  ];
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      pick(...WORDS, null, true, 7),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(pick(...keys), tie('value'), { maxKeys: 3 }),
    ),
  }));
  const operation = fc.record({ op: pick('add', 'replace', 'remove'), path: pick(undefined, ...keys), value });
  const property = fc.asyncProperty(
    pick(...urls),
    fc.array(operation, { minLength: 1, maxLength: 2 }),
    async (url, operations) => {
      expect([200, 400]).toContain(
        (await scim.send('PATCH', `${url}?excludedAttributes=meta`, patchOf(...operations))).status,
      );
    },
  );
  await fc.assert(property, runs(200));
});
