import { isDeepStrictEqual } from 'node:util';
import { RolebookError } from '../../../model/errors.js';
import type { LeaveOut } from '../../exported-record.js';
import type { Format } from '../../format.js';
import { appendTo } from '../../maps.js';
import type { Emit, RoleRecord } from '../../record.js';
import { Decoder } from '../../text/decoder.js';
import { COMPANY, cellFingerprint, cellsOf, type RecordContent } from './record-cells.js';
import { EMAIL_ADDRESS, POSTAL, partIdOf, partsOf, type RolePart } from './role-parts.js';
import { type CellChange, LIST_ITEM_PREFIX, type StatedPart, type StatedRole, type Supplement } from './supplement.js';

/** The supplement that turns `read` into `exact`, as JSON in printable ASCII. Undefined if they are the same. */
export function supplementFor(exact: RecordContent, read: RecordContent): string | undefined {
  const [exactCells, readCells] = [cellsOf(exact), cellsOf(read)];
  const cells = [...new Set([...exactCells.keys(), ...readCells.keys()])]
    .filter((cell) => cell !== COMPANY && !isDeepStrictEqual(exactCells.get(cell), readCells.get(cell)))
    .map((cell): CellChange => [cell, cellFingerprint(readCells, cell), exactCells.get(cell) ?? null]);
  const [exactRoles, readRoles] = [exact.roles ?? [], read.roles ?? []];
  const supplement: Supplement = {
    ...(cells.length > 0 && { cells }),
    ...(!isDeepStrictEqual(exactRoles, readRoles) && stateRoles(exactRoles, readRoles)),
  };
  if (Object.keys(supplement).length === 0) return undefined;
  return JSON.stringify(supplement).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** What the format's own reader makes of the text of one record. Undefined if that is past the reader's limits. */
export function readBack(format: Format, text: string, leaveOut: LeaveOut): RecordContent | undefined {
  let record: RecordContent | undefined;
  const keep: Emit = (event) => {
    if (event.kind === 'person' || event.kind === 'group') record = event;
  };
  const reader = format.open(new Decoder(keep), keep);
  try {
    const lines = Buffer.from(text).toString('latin1').split(/\r?\n/);
    for (const [index, line] of lines.entries()) reader.line(line, index + 1);
    reader.end();
  } catch (error) {
    if (!(error instanceof RolebookError)) throw error;
  }
  if (!record) leaveOut('the details of records that are too large to be imported again');
  return record;
}

function stateRoles(exactRoles: readonly RoleRecord[], readRoles: readonly RoleRecord[]): Supplement {
  const exact = exactRoles.map((role) => ({ role, parts: partsOf(role) }));
  const read = readRoles.flatMap(partsOf);
  const unpaired = new Set(read);
  const sources = matchParts(
    exact.flatMap(({ parts }) => parts),
    unpaired,
  );
  const state = (part: RolePart): StatedPart => {
    const source = sources.get(part);
    if (!source) return [part.slot, null, part.value];
    const partId = partIdOf(source);
    return isDeepStrictEqual(source.value, part.value) ? [part.slot, partId] : [part.slot, partId, part.value];
  };
  const addresses = read.filter(({ slot }) => slot === EMAIL_ADDRESS);
  return {
    roles: exact.map(({ role, parts }): StatedRole => [role.type, role.name, parts.map(state)]),
    ...(unpaired.size > 0 && { implied: [...unpaired].map(partIdOf) }),
    ...(addresses[0] && addresses.length > 1 && { preferred: partIdOf(addresses[0]) }),
  };
}

function exactKeyOf({ role, slot, value }: RolePart): string {
  return JSON.stringify([role.type, slot, value]);
}

/** Matches parts that a format respelled: a number by its digits, and an address by its order alone. */
function looseKeyOf({ slot, value }: RolePart): string | undefined {
  if (slot.startsWith(LIST_ITEM_PREFIX)) return slot + String(value).normalize('NFKC').replace(/\D+/g, '');
  return slot === POSTAL || slot === EMAIL_ADDRESS ? slot : undefined;
}

/** Finds what each exact part was read as, and takes that out of `unpaired`. */
function matchParts(exact: readonly RolePart[], unpaired: Set<RolePart>): Map<RolePart, RolePart> {
  const sources = new Map<RolePart, RolePart>();
  // A format may write equal values once.
  const twins = new Map<string, RolePart>();
  for (const keyOf of [exactKeyOf, looseKeyOf]) {
    const waiting = new Map<string | undefined, RolePart[]>();
    for (const part of [...unpaired].reverse()) {
      const key = keyOf(part);
      if (key !== undefined) appendTo(waiting, key, part);
    }
    for (const part of exact.filter((candidate) => !sources.has(candidate))) {
      const content = exactKeyOf(part);
      const twin = twins.get(content);
      const source = twin && keyOf === looseKeyOf ? twin : (waiting.get(keyOf(part))?.pop() ?? twin);
      if (!source) continue;
      sources.set(part, source);
      twins.set(content, source);
      unpaired.delete(source);
    }
  }
  return sources;
}
