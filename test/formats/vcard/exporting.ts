import { expect } from 'vitest';
import type {
  Exported,
  ExportedGroup,
  ExportedPerson,
  ExportedRole,
  FormatWriter,
  FormatWriterOptions,
} from '../../../src/formats/exported-record.js';
import type { ReadEvent, RecordFields } from '../../../src/formats/record.js';
import { attributesOf, groups, people } from '../reading.js';

type Attributes = Record<string, readonly string[]>;

export function role(type: string, name: string, given: RecordFields, attributes: Attributes = {}): ExportedRole {
  return {
    type,
    name,
    given,
    values: given,
    attributes: Object.entries(attributes).map(([key, values]) => ({ key, values })),
  };
}

export function user(
  name: string,
  given: RecordFields = {},
  roles: ExportedRole[] = [],
  attributes?: Attributes,
): ExportedPerson {
  return {
    ...role('user', name, { fullName: name, ...given }, attributes),
    kind: 'person',
    key: `k-${name}`,
    roles,
    groups: [],
  };
}

export const ADA = user(
  'ada',
  { fullName: 'Ada van der Quill', firstName: 'Ada', prefix: 'van der', surname: 'Quill', dateOfBirth: '5 April 1966' },
  [
    role('email', 'work', { address: 'ada@example.org', signature: 'Ada\n-- ' }),
    role('email', 'Choir', { address: 'alto@example.org' }),
    role('location', 'home', { street: 'Kade 3', postalCode: '0123', city: 'Delft', phones: ['015 1', '015 2'] }),
    role('location', 'lab', { organization: 'Acme', street: 'Dam 1', city: 'Gouda', faxes: ['0182 3'] }),
    role('system', 'laptop', { hostname: 'quill.example.org' }),
  ],
  { title: ['Chemist'] },
);

export async function write(
  writer: FormatWriter,
  records: Exported[],
  options: FormatWriterOptions = {},
  leftOut = new Set<string>(),
) {
  async function* stream() {
    yield* records;
  }
  let text = '';
  for await (const piece of writer(stream, (what) => leftOut.add(what), options)) text += piece;
  return text;
}

/** What an export would be given after importing the readings into an empty store. */
export function exportedFrom(readings: ReadEvent[]): Exported[] {
  const everyone = people(readings).map((record, index) => ({
    record,
    name: record.name,
    key: record.key ?? `k-${index}`,
  }));
  const teams = new Map<string, ExportedGroup>();
  const join = (name: string, joiners: typeof everyone, description?: string) => {
    const before = teams.get(name);
    const members = everyone.filter(
      (one) => joiners.includes(one) || before?.members.some(({ key }) => key === one.key),
    );
    teams.set(name, {
      kind: 'group',
      name,
      description: description ?? before?.description,
      members: members.map(({ name, key }) => ({ name, key })),
    });
  };
  for (const one of everyone) for (const name of one.record.groups) join(name, [one]);
  for (const { name, description, members } of groups(readings)) {
    const listed = new Set(members.map((member) => ('key' in member ? member.key : member.address)));
    const isListed = ({ record }: (typeof everyone)[number]) =>
      [record.key, ...(record.aliases ?? []), ...record.roles.map(({ fields }) => fields.address)].some((key) =>
        listed.has(key as string),
      );
    join(name, everyone.filter(isListed), description);
  }
  const exported = everyone.map(({ record, name, key }) => ({
    ...role('user', name, record.fields, attributesOf(record)),
    kind: 'person' as const,
    key,
    roles: record.roles.map((own) => role(own.type, own.name, own.fields, attributesOf(own))),
    groups: [...teams.values()]
      .filter(({ members }) => members.some((member) => member.key === key))
      .map((team) => team.name),
  }));
  return [...exported, ...teams.values()];
}

/** Neither the order of attributes nor that of groups counts. */
function comparable(records: Exported[]) {
  const plain = (item: ExportedRole) => ({ ...item, attributes: attributesOf(item) });
  return {
    people: records.flatMap((one) =>
      one.kind === 'person' ? [{ ...plain(one), roles: one.roles.map(plain), groups: one.groups.toSorted() }] : [],
    ),
    groups: new Map(records.flatMap((one) => (one.kind === 'group' ? [[one.name, one]] : []))),
  };
}

export function expectSame(readings: ReadEvent[], records: Exported[]): void {
  expect(readings.filter(({ kind }) => kind === 'invalid')).toEqual([]);
  expect(comparable(exportedFrom(readings))).toEqual(comparable(records));
}
