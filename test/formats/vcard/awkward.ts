import fc from 'fast-check';
import type { Exported } from '../../../src/formats/exported-record.js';
import type { RecordFields } from '../../../src/formats/record.js';
import { nameFrom } from '../../../src/model/item/names.js';
import { role, user } from './exporting.js';

const PIECES = [
  ...' \t\n\r;:,=\\"\'^@<>#+$*/-_\x01\x7f\x85\xa0\xad\u2028\u200b\ufeff\uffffaAbéÉßİıiIΣςσ¨ﬁ①Ⅷ名한😀𝐀ﷺ',
  ...['  ', 'e\u0301', '\\n', '\\24', '12', 'work', 'Home', 'cell', 'fax', ' 2', 'tel:', 'urn:uuid:', 'data:'],
  ...['\r\nEND:VCARD\r\nBEGIN:VCARD\r\n', '\n\ndn: cn=x\n', 'QUOTED-PRINTABLE', '名'.repeat(90), 'x'.repeat(70)],
];
const text = fc
  .array(
    fc.oneof({ arbitrary: fc.constantFrom(...PIECES), weight: 9 }, fc.string({ unit: 'grapheme', maxLength: 1 })),
    { maxLength: 5 },
  )
  .map((pieces) => pieces.join(''));
const texts = fc.array(text, { minLength: 1, maxLength: 3 });
const name = fc.oneof(
  text.map((typed) => nameFrom(typed) || 'x'),
  fc.constantFrom(
    'work',
    'work 2',
    'Work',
    'home',
    'mobile',
    'other',
    'a b',
    'a  b',
    'A B',
    'a b 2',
    'İ',
    'i',
    'n'.repeat(255),
  ),
);
const address = fc.constantFrom(
  'a@example.org',
  'A@example.org',
  'zoë@example.org',
  'b@bücher.example',
  '"a, b"@example.org',
);

const KEYS = [
  ...[
    'title',
    'url',
    'photo',
    'x-note',
    'department',
    'middle-name',
    'cn',
    'cn;lang-ja',
    'sn',
    'uid',
    'manager',
    'lang',
  ],
  ...[
    'email',
    'tel',
    'adr',
    'fn',
    'end',
    'kind',
    'agent',
    'x-rolebook',
    'description;lang-x-rolebook',
    'a:b\nc',
    'Shoe size',
  ],
  ...[
    'url;parameters',
    'n;parameters',
    'email;parameters',
    'tel;parameters',
    'employeeNumber',
    'uidNumber',
    'objectClass',
  ],
];
const attributeValue = fc.oneof(
  text,
  fc.constantFrom(
    'group',
    'TYPE=work;X-ABLABEL=a',
    'ENCODING=b',
    'X-A=;BASE64',
    'X-STRUCTURED=true',
    'data:image/jpeg;base64,/9j/4AAQ',
    'cn=A,dc=b',
    'CN=a, DC=b',
  ),
);
const attributes = fc.dictionary(fc.constantFrom(...KEYS), fc.array(attributeValue, { minLength: 1, maxLength: 3 }), {
  maxKeys: 5,
});

function fields(textFields: string[], others: Record<string, fc.Arbitrary<unknown>> = {}, requiredKeys: string[] = []) {
  const model = { ...Object.fromEntries(textFields.map((field) => [field, text])), ...others };
  return fc.record(model, { requiredKeys, noNullPrototype: true }) as fc.Arbitrary<RecordFields>;
}

function roles(type: string, given: fc.Arbitrary<RecordFields>) {
  const one = fc.tuple(name, given, attributes).map((parts) => role(type, ...parts));
  return fc.uniqueArray(one, { selector: (made) => made.name, maxLength: 3 });
}

const NAME_FIELDS = ['nickname', 'firstName', 'initials', 'prefix', 'surname', 'formalName', 'courtesy', 'titles'];
const PLACE_FIELDS = ['organization', 'street', 'postalCode', 'poBox', 'poBoxPostalCode', 'city', 'state', 'country'];

const person = fc
  .tuple(
    name,
    fields([...NAME_FIELDS, 'gender', 'language', 'dateOfBirth', 'description'], {
      fullName: text.map((typed) => `${typed}x${typed}`),
    }),
    roles('email', fields(['phrase', 'signature'], { address, location: name }, ['address'])),
    roles('location', fields(PLACE_FIELDS, { phones: texts, faxes: texts, countryCode: fc.constant('NL') })),
    roles('system', fields(['hostname', 'username'])),
    attributes,
    text,
  )
  .map(([login, given, emails, locations, systems, extra, key]) => ({
    ...user(login, given, [...emails, ...locations, ...systems], extra),
    key,
  }));

const team = fc.record({ name, description: fc.option(text, { nil: undefined }), places: fc.subarray([0, 1, 2, 3]) });

/** People and groups with text in every field that a format has to escape, respell or refuse. */
export const awkwardDirectory: fc.Arbitrary<Exported[]> = fc
  .tuple(
    fc.uniqueArray(person, { selector: (one) => one.name, minLength: 1, maxLength: 4 }),
    fc.uniqueArray(team, { selector: (one) => one.name, maxLength: 3 }),
  )
  .map(([made, teams]) => {
    const everyone = made.map((one, place) => ({
      ...one,
      key: `${one.key.slice(0, 200).toWellFormed()}${place}`,
      groups: teams.filter(({ places }) => places.includes(place)).map((joined) => joined.name),
    }));
    const groups = teams.map(({ name, description, places }) => ({
      kind: 'group' as const,
      name,
      description,
      members: everyone.filter((_, place) => places.includes(place)).map(({ name, key }) => ({ name, key })),
    }));
    return [...everyone, ...groups];
  });
