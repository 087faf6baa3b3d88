import fc from 'fast-check';
import type { Exported, FormatWriter } from '../../../src/formats/exported-record.js';
import { nameFrom } from '../../../src/model/item/names.js';
import { write as textOf } from '../vcard/exporting.js';

export async function write(writer: FormatWriter, records: Exported[]) {
  const leftOut = new Set<string>();
  return { text: await textOf(writer, records, {}, leftOut), leftOut: [...leftOut] };
}

export const role = (type, name, given = {}, more = {}) => ({
  type,
  name,
  given,
  values: given,
  attributes: [],
  ...more,
});

export const exported = (name, given = {}, more = {}) => ({
  ...role('user', name, given),
  kind: 'person',
  key: `key of ${name}`,
  values: { fullName: name, ...given },
  roles: [],
  groups: [],
  ...more,
});

const PIECES = [
  ...'aZ0 \t\n,;|"\'=+-@*:#\\()é名😀\u2028\u0085',
  ...[' ::: ', '* ', '="0"', 'Home', 'work', ' Fax', 'name', '\nBEGIN:VCARD\n', '\ndn: cn=x\n', '\nuser eve\n'],
  ...['= user(a).email(b)', 'tabstop = 1', 'Unspecified', 'Birth Month', 'Title'],
];
export const awkward = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
export const awkwardName = awkward.map(nameFrom).filter(Boolean);

/** People with `text` in every free field. */
export function awkwardPeople(text: fc.Arbitrary<string>) {
  const fields = (names: string, others = {}, requiredKeys: string[] = []) =>
    fc.record({ ...Object.fromEntries(names.split(' ').map((name) => [name, text])), ...others }, { requiredKeys });
  const roles = (type: string, given: fc.Arbitrary<object>) =>
    fc
      .uniqueArray(fc.tuple(awkwardName, given), { maxLength: 3, selector: ([name]) => name })
      .map((list) => list.map(([name, values]) => role(type, name, values)));
  const list = fc.array(text, { minLength: 1, maxLength: 2 });
  const address = fc.constantFrom('a@example.org', "'=b@example.org", '+c@example.org', '"d ::: e"@example.org');
  const person = fc.tuple(
    awkwardName,
    fields('fullName firstName prefix surname nickname initials formalName courtesy titles gender description', {}, [
      'fullName',
    ]),
    roles(
      'email',
      fields('phrase comment organization signature pgpKey', { address, location: awkwardName }, ['address']),
    ),
    roles(
      'location',
      fields('organization street postalCode poBox poBoxPostalCode city state country', { phones: list, faxes: list }),
    ),
    roles('system', fields('hostname username os description')),
    fc.uniqueArray(awkwardName, { maxLength: 3 }),
    fc.uniqueArray(fc.record({ key: text.filter((key) => key.trim() !== ''), values: list }), {
      maxLength: 3,
      selector: ({ key }) => key,
    }),
  );
  return fc.array(
    person.map(([name, given, emails, locations, systems, groups, attributes]) =>
      exported(name, given, { roles: [...emails, ...locations, ...systems], groups, attributes }),
    ),
    { minLength: 1, maxLength: 3 },
  );
}

const byKey = (attributes) => new Map(attributes.map(({ key, values }) => [key, values]));

/** What an exported person and the record read back have in common. */
export const kept = ({ name, key, given, fields, roles, groups, attributes }) => ({
  name,
  key,
  fields: { ...(given ?? fields) },
  roles: roles.map((each) => ({ type: each.type, name: each.name, fields: { ...(each.given ?? each.fields) } })),
  groups,
  attributes: byKey(attributes),
});
