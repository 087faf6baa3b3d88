// Reads what a request asks for from its URL, or from the body of a search.

import type { OffsetBounds } from '../directory/index.js';
import { limits } from '../model/limits.js';
import { isListOf } from '../model/untyped-values.js';
import { ScimError } from './errors.js';
import { SCIM_PATH } from './path.js';
import type { Resource } from './schema/attribute.js';
import type { AttributeChoice } from './schema/projection.js';
import { isUnassigned, memberOf } from './schema/values.js';

const ENDPOINTS = [
  'Users',
  'Groups',
  'Schemas',
  'ResourceTypes',
  'ServiceProviderConfig',
  '.search',
  'Me',
  'Bulk',
] as const;

export type EndpointName = (typeof ENDPOINTS)[number];

export interface Target {
  /** Undefined if the path names none. */
  readonly endpoint: EndpointName | undefined;
  /** The segment after the endpoint. */
  readonly id: string | undefined;
  readonly parameters: Resource;
}

export interface Search extends AttributeChoice, OffsetBounds {
  readonly filter: string | undefined;
}

const ENDPOINT = `/(${ENDPOINTS.join('|').replace('.', '\\.')})(?:/([^/]+))?/*&*$`;
const OWN_PATH = new RegExp(`^${SCIM_PATH}/*${ENDPOINT}`, 'i');
const AT_END = new RegExp(ENDPOINT, 'i');

/** What follows the base URL in a path, wherever a host has mounted the endpoints. Empty if the path names none. */
export function tailOf(path: string): string {
  return AT_END.exec(path)?.[0] ?? '';
}

export function targetOf(url: string): Target {
  // OneLogin leaves a stray `?` or `&` at the end.
  const [, path = '', query = ''] = /^([^?]*)\??(.*?)[?&]{0,4}$/s.exec(url) ?? [];
  const [, name, id] = OWN_PATH.exec(path) ?? [];
  // A client that writes a blank as %20 means a plus by `+`, as in ada+news@example.org.
  const parameters = Object.fromEntries(
    new URLSearchParams(query.includes('%20') ? query.replaceAll('+', '%2B') : query),
  );
  const endpoint = ENDPOINTS.find((each) => each.toLowerCase() === name?.toLowerCase());
  return { endpoint, id: id && decoded(id.replace(/&+$/, '')), parameters };
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** RFC 7644, section 3.4.2.4, reads a number that is out of range as the nearest that is not. */
export function searchOf(parameters: Resource): Search {
  const filter = memberOf(parameters, 'filter') ?? undefined;
  // Taking an empty filter for none would match everyone.
  if (filter !== undefined && typeof filter !== 'string')
    throw new ScimError('invalidFilter', 'Give the filter as text.');
  return {
    filter,
    offset: Math.max(1, integerOf(parameters, 'startIndex') ?? 1) - 1,
    limit: Math.min(Math.max(0, integerOf(parameters, 'count') ?? limits.defaultPageSize), limits.pageSize),
    ...choiceOf(parameters),
  };
}

export function choiceOf(parameters: Resource): AttributeChoice {
  const namesIn = (parameter: string): string[] => {
    const sent = memberOf(parameters, parameter) ?? [];
    const names = typeof sent === 'string' ? sent.split(',') : sent;
    if (isListOf(names, (name) => typeof name === 'string'))
      return (names as string[]).map((name) => name.trim()).filter(Boolean);
    throw new ScimError('invalidValue', `Give ${parameter} as a list of names.`);
  };
  return { attributes: namesIn('attributes'), excludedAttributes: namesIn('excludedAttributes') };
}

function integerOf(parameters: Resource, name: string): number | undefined {
  const sent = memberOf(parameters, name);
  if (isUnassigned(sent)) return undefined;
  if (typeof sent !== 'object' && /^-?\d{1,15}$/.test(String(sent))) return Number(sent);
  throw new ScimError('invalidValue', `Give ${name} as a whole number.`);
}
