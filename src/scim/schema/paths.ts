// Resolves the names of attributes, as in RFC 7644, section 3.10, and as clients really spell them.

import type { Attribute, ResourceType } from './attribute.js';

/** The attributes on the way down from a resource, or from an entry of a list. Empty for the resource itself. */
export type AttributePath = readonly Attribute[];

/** These also take SCIM 1.1's URNs, OneLogin's, and the one without its last colon that Entra's guide shows. */
const CORE_URN = /^urn:(?:ietf:params:)?scim:schemas:core:\d\.\d(?::?(?:user|group))?(?:$|[:.])/i;
const ENTERPRISE_URN = /^urn:(?:ietf:params:)?scim:schemas:extension:enterprise:\d\.\d(?::?user)?(?:$|[:.])/i;

/** Undefined if the resource has no such attribute. */
export function resolvePath({ attributes, extension }: ResourceType, text: string): AttributePath | undefined {
  const extended = extension && attributes.at(-1);
  const inExtension = (name: string): AttributePath | undefined => {
    const rest = extended && (name === '' ? [] : resolveAmong(extended.subAttributes, name));
    return rest && [extended, ...rest];
  };
  if (ENTERPRISE_URN.test(text)) return inExtension(text.replace(ENTERPRISE_URN, ''));
  const name = text.replace(CORE_URN, '');
  if (name === '') return text === '' ? undefined : [];
  // Entra names `manager` and `department` without their URN.
  return resolveAmong(attributes, name) ?? inExtension(name);
}

/** Resolves a dotted name, in any letter case. */
export function resolveAmong(attributes: readonly Attribute[] | undefined, dotted: string): AttributePath | undefined {
  const path: Attribute[] = [];
  for (const step of dotted.toLowerCase().split('.')) {
    // SCIM 1.1 calls a manager's value `managerId`.
    const wanted = step === 'managerid' ? 'value' : step;
    const found = (path.length > 0 ? path.at(-1)?.subAttributes : attributes)?.find(
      ({ name }) => name.length === wanted.length && name.toLowerCase() === wanted,
    );
    if (!found) return undefined;
    path.push(found);
  }
  return path;
}

/** Such as `name.givenName`. It leaves out the extension's URN. */
export function showPath(path: AttributePath): string {
  const names = path.map(({ name }) => name);
  return (names.length > 1 && names[0]?.startsWith('urn:') ? names.slice(1) : names).join('.');
}

/** All the values at a path. A list on the way gives one for each of its entries. */
export function valuesAt(start: unknown, path: AttributePath): unknown[] {
  let values = [start];
  for (const { name } of path) values = values.flatMap((value) => (value as Record<string, unknown>)[name] ?? []);
  return values;
}
