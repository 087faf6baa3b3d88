import { readRecords } from '../../src/formats/read.js';
import type { GroupRecord, PersonRecord, ReadEvent, ReadOptions, RoleRecord } from '../../src/formats/record.js';
import type { Attribute } from '../../src/model/item/item.js';

export function card(...lines: string[]): string {
  const version = lines[0]?.startsWith('VERSION') ? [] : ['VERSION:3.0'];
  return ['BEGIN:VCARD', ...version, ...lines, 'END:VCARD', ''].join('\r\n');
}

export async function* chunksOf(bytes: Buffer, size = bytes.length): AsyncIterable<Uint8Array> {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

export async function collect(chunks: AsyncIterable<Uint8Array>, options?: ReadOptions): Promise<ReadEvent[]> {
  const readings: ReadEvent[] = [];
  for await (const reading of readRecords(chunks, options)) readings.push(reading);
  return readings;
}

export function read(file: string | Buffer, options?: ReadOptions): Promise<ReadEvent[]> {
  return collect(chunksOf(Buffer.from(file)), options);
}

export const people = (readings: ReadEvent[]): PersonRecord[] => readings.filter((item) => item.kind === 'person');
export const groups = (readings: ReadEvent[]): GroupRecord[] => readings.filter((item) => item.kind === 'group');
export const names = (readings: ReadEvent[]): string[] => people(readings).map(({ name }) => name);
export const warnings = (readings: ReadEvent[]): string[] =>
  readings.flatMap((item) => (item.kind === 'warning' ? [item.message] : []));

export async function person(...lines: string[]): Promise<PersonRecord> {
  const [first] = people(await read(card(...lines)));
  if (!first) throw new Error('The card gave no person.');
  return first;
}

/** The fields of a person's roles of one type, with their names, in order. */
export function rolesOf({ roles }: PersonRecord, type: string): RoleRecord['fields'][] {
  return roles.filter((role) => role.type === type).map(({ name, fields }) => ({ name, ...fields }));
}

export function attributesOf(item?: { attributes?: readonly Attribute[] }): Record<string, readonly string[]> {
  return Object.fromEntries((item?.attributes ?? []).map(({ key, values }) => [key, values]));
}
