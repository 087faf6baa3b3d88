import { isDeepStrictEqual } from 'node:util';
import type { RoleRecord } from '../../record.js';
import { type Content, cellFingerprint, cellsOf } from './record-cells.js';
import { EMAIL_ADDRESS, ITEM, markOf, type Part, POSTAL, partsOf } from './role-parts.js';
import type { CellChange, StatedPart, StatedRole, Supplement } from './supplement.js';

/** The supplement that turns `read` into `exact`, as JSON in printable ASCII. Undefined if they are the same. */
export function supplementFor(exact: Content, read: Content): string | undefined {
  const [exactCells, readCells] = [cellsOf(exact), cellsOf(read)];
  const cells = [...new Set([...exactCells.keys(), ...readCells.keys()])]
    .filter((cell) => !isDeepStrictEqual(exactCells.get(cell), readCells.get(cell)))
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

function stateRoles(exactRoles: readonly RoleRecord[], readRoles: readonly RoleRecord[]): Supplement {
  const exact = exactRoles.map((role) => ({ role, parts: partsOf(role) }));
  const read = readRoles.flatMap(partsOf);
  const unpaired = new Set(read);
  const sources = pair(
    exact.flatMap(({ parts }) => parts),
    unpaired,
  );
  const state = (part: Part): StatedPart => {
    const source = sources.get(part);
    if (!source) return [part.slot, null, part.value];
    const mark = markOf(source);
    return isDeepStrictEqual(source.value, part.value) ? [part.slot, mark] : [part.slot, mark, part.value];
  };
  const addresses = read.filter(({ slot }) => slot === EMAIL_ADDRESS);
  return {
    roles: exact.map(({ role, parts }): StatedRole => [role.type, role.name, parts.map(state)]),
    ...(unpaired.size > 0 && { implied: [...unpaired].map(markOf) }),
    ...(addresses[0] && addresses.length > 1 && { preferred: markOf(addresses[0]) }),
  };
}

function contentOf({ role, slot, value }: Part): string {
  return JSON.stringify([role.type, slot, value]);
}

/** A format may respell a number or an address, but it keeps the digits of the one and the order of the other. */
function likenessOf({ slot, value }: Part): string | undefined {
  if (slot.startsWith(ITEM)) return slot + String(value).normalize('NFKC').replace(/\D+/g, '');
  return slot === POSTAL || slot === EMAIL_ADDRESS ? slot : undefined;
}

/** Finds what each exact part was read as, and takes that out of `unpaired`. */
function pair(exact: readonly Part[], unpaired: Set<Part>): Map<Part, Part> {
  const sources = new Map<Part, Part>();
  // A format may write equal values once.
  const twins = new Map<string, Part>();
  for (const keyOf of [contentOf, likenessOf]) {
    const waiting = new Map<string | undefined, Part[]>();
    for (const part of [...unpaired].reverse()) {
      const key = keyOf(part);
      if (key !== undefined) (waiting.get(key) ?? waiting.set(key, []).get(key))?.push(part);
    }
    for (const part of exact.filter((candidate) => !sources.has(candidate))) {
      const content = contentOf(part);
      const twin = twins.get(content);
      const source = twin && keyOf === likenessOf ? twin : (waiting.get(keyOf(part))?.pop() ?? twin);
      if (!source) continue;
      sources.set(part, source);
      twins.set(content, source);
      unpaired.delete(source);
    }
  }
  return sources;
}
