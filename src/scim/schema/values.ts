// Checks the values that a client sends against their attributes, and gives them their standard form.

import { isObject, isText } from '../../model/untyped-values.js';
import { ScimError } from '../errors.js';
import type { Attribute, Resource } from './attribute.js';
import { type AttributePath, resolveAmong, showPath } from './paths.js';

/** Entra and Keycloak's plug-in send booleans as text. Undefined for anything else. */
export function booleanOf(sent: unknown): boolean | undefined {
  if (typeof sent === 'string' && /^(?:true|false)$/i.test(sent)) return sent.toLowerCase() === 'true';
  return typeof sent === 'boolean' ? sent : undefined;
}

/** Clients send empty text for what they lack, and to clear a value. */
export function isUnassigned(sent: unknown): boolean {
  return sent === null || sent === undefined || sent === '';
}

/** Undefined for no value. A message never quotes the value, which could be a misplaced password. */
export function simpleValue(path: AttributePath, sent: unknown): string | boolean | undefined {
  if (isUnassigned(sent)) return undefined;
  const isBoolean = path.at(-1)?.type === 'boolean';
  const value = isBoolean ? booleanOf(sent) : isText(sent) ? sent : undefined;
  if (value === undefined) throw wrongValue(path, isBoolean ? 'true or false' : 'text, without NUL or broken Unicode');
  return value;
}

/** The entries of a list, without their unknown and read-only parts. A single entry counts as a list of one. */
export function listEntries(path: AttributePath, sent: unknown): Resource[] {
  const { subAttributes } = path.at(-1) as Attribute;
  return (isUnassigned(sent) ? [] : [sent].flat()).map((entry) => {
    if (!isObject(entry)) throw wrongValue(path, 'a list of objects');
    const parts: Resource = {};
    for (const [key, sentPart] of Object.entries(entry)) {
      const [part] = resolveAmong(subAttributes, key) ?? [];
      const value = part && part.mutability !== 'readOnly' ? simpleValue([...path, part], sentPart) : undefined;
      if (part && value !== undefined) parts[part.name] = value;
    }
    return parts;
  });
}

export function wrongValue(path: AttributePath, wanted: string): ScimError {
  return new ScimError('invalidValue', `Cannot use this value for ${showPath(path) || 'a resource'}: give ${wanted}.`);
}

/** A member of one of SCIM's messages. Their names, too, may come in any letter case. */
export function memberOf(message: Resource, name: string): unknown {
  return Object.entries(message).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}
