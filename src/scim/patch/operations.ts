// Reads a patch (RFC 7644, section 3.5.2) or a whole resource as a list of checked operations, each on one attribute.

import { quote } from '../../model/errors.js';
import { type Limits, limitExceeded } from '../../model/limits.js';
import { isObject } from '../../model/untyped-values.js';
import { ScimError } from '../errors.js';
import { type Filter, parseFilter } from '../filter/parse.js';
import type { Attribute, Resource, ResourceType } from '../schema/attribute.js';
import { type AttributePath, resolveAmong, resolvePath, showPath } from '../schema/paths.js';
import { isUnassigned, listEntries, memberOf, simpleValue, wrongValue } from '../schema/values.js';

const VERBS = ['add', 'replace', 'remove'] as const;
const LONGEST_PATH = 1000;

type Verb = (typeof VERBS)[number];

interface Target {
  /** It goes no further than a list. */
  readonly path: AttributePath;
  /** Which entries of the list, and which part of each. */
  readonly filter?: Filter;
  readonly part?: Attribute;
}

export interface Operation extends Target {
  readonly verb: Verb;
  /** For a simple attribute, or a part. */
  readonly value?: string | boolean;
  /** For a list. A removal with entries removes those alone. */
  readonly entries?: readonly Resource[];
}

export function readPatch(type: ResourceType, body: Resource, limits: Limits): Operation[] {
  const sent = memberOf(body, 'Operations');
  if (!Array.isArray(sent) || sent.length === 0)
    throw new ScimError('invalidSyntax', 'A patch needs a list "Operations", with at least one operation.');
  if (sent.length > limits.applySteps)
    throw limitExceeded('applySteps', `A patch holds at most ${limits.applySteps} operations`, 'Send them in parts');
  const reader = new OperationReader(type, limits);
  return sent.flatMap((operation) => reader.read(operation));
}

/** A resource is read as the operations that make it from nothing. So both take the same spellings. */
export function readResource(type: ResourceType, body: Resource, limits: Limits): Operation[] {
  return new OperationReader(type, limits).expand('replace', { path: [] }, body);
}

class OperationReader {
  constructor(
    private readonly type: ResourceType,
    private readonly limits: Limits,
  ) {}

  read(sent: unknown): Operation[] {
    const [op, path, value] = ['op', 'path', 'value'].map((name) =>
      isObject(sent) ? memberOf(sent, name) : undefined,
    );
    const verb = VERBS.find((each) => typeof op === 'string' && each === op.toLowerCase());
    if (!verb) throw new ScimError('invalidSyntax', 'Each operation needs an "op": add, replace or remove.');
    if (verb !== 'remove' && value === undefined)
      throw new ScimError('invalidValue', `The operation ${verb} needs a "value".`);
    if (isUnassigned(path)) {
      if (verb === 'remove') throw new ScimError('noTarget', 'The operation remove needs a "path".');
      return this.expand(verb, { path: [] }, value);
    }

    const target = typeof path === 'string' ? this.#target(path, []) : undefined;
    if (!target) {
      const named = typeof path === 'string' ? quote(path) : 'at this path';
      throw new ScimError('invalidPath', `There is no attribute ${named}. /Schemas lists them.`);
    }
    if (isReadOnly(target) || (verb === 'remove' && target.path.at(-1)?.required))
      throw new ScimError('mutability', `Cannot ${verb} ${showPath([...target.path, ...[target.part ?? []].flat()])}.`);
    return this.expand(verb, target, value);
  }

  /** Splits an operation on a complex attribute into those on its parts. Unknown and read-only ones are passed over. */
  expand(verb: Verb, target: Target, sent: unknown): Operation[] {
    const { path, filter, part } = target;
    const attribute = path.at(-1);
    if (isReadOnly(target) || attribute?.mutability === 'writeOnly') return [];

    if (attribute?.multiValued && !part) {
      if (verb === 'remove' && (filter || isUnassigned(sent))) return [{ ...target, verb }];
      const entries = listEntries(path, sent);
      if (filter && entries.length > 1) throw wrongValue(path, 'one entry for a path with a filter');
      return [filter && entries.length === 0 ? { ...target, verb: 'remove' } : { ...target, verb, entries }];
    }
    if (attribute && (verb === 'remove' || isUnassigned(sent))) return [{ ...target, verb: 'remove' }];
    if (attribute && (part || !attribute.subAttributes))
      return [{ ...target, verb, value: simpleValue(part ? [...path, part] : path, sent) }];

    const parts = attribute?.name === 'manager' ? asManager(sent) : sent;
    if (!isObject(parts)) throw wrongValue(path, 'an object');
    return Object.entries(parts).flatMap(([key, value]) => {
      const inner = this.#target(key, path);
      return inner ? this.expand(verb, inner, value) : [];
    });
  }

  /** Undefined for an unknown attribute. */
  #target(text: string, parent: AttributePath): Target | undefined {
    if (text.length > LONGEST_PATH)
      throw new ScimError('invalidPath', `A path has at most ${LONGEST_PATH} characters.`);
    const [, name = text, condition, partName] = /^([^[]*)\[(.*)\](?:\.([^\]]*))?$/s.exec(text.trim()) ?? [];
    const below = parent.length > 0 && !/^urn:/i.test(name) && resolveAmong(parent.at(-1)?.subAttributes, name.trim());
    const path = below === false ? resolvePath(this.type, name.trim()) : below && [...parent, ...below];
    if (!path) return undefined;
    if (condition === undefined)
      return path.at(-2)?.multiValued ? { path: path.slice(0, -1), part: path.at(-1) } : { path };

    const list = path.at(-1);
    const [part] = partName === undefined ? [] : (resolveAmong(list?.subAttributes, partName) ?? []);
    if (!list?.multiValued || (partName !== undefined && !part)) return undefined;
    return {
      path,
      part,
      filter: parseFilter(condition, (each) => resolveAmong(list.subAttributes, each), this.limits),
    };
  }
}

function isReadOnly({ path, part }: Target): boolean {
  return [...path, part].some((attribute) => attribute?.mutability === 'readOnly');
}

/** Entra sends a manager as a bare id, or as a list of one. */
function asManager(sent: unknown): unknown {
  const only = Array.isArray(sent) && sent.length <= 1 ? (sent[0] ?? '') : sent;
  return typeof only === 'string' ? { value: only } : only;
}
