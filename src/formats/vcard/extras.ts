import type { ExtraValue } from '../person/record-values.js';
import { formatParameters, type VcardParameter } from './property-head.js';
import { splitEscaped } from './read/escapes.js';
import { type Property, textOf } from './read/property.js';

// The properties that fill no field: Rolebook's own, those that are dropped, and those kept as attributes.

/** The property that holds a card's supplement. */
export const SUPPLEMENT = 'x-rolebook';
/** The property that holds a user's name, where that is not the shown name. */
export const LOGIN = 'x-rolebook-user';

/** The property that names a user's manager. */
export const MANAGER = 'x-manager';
/** These describe the file and not the person, and would make an unchanged card look changed. */
export const DROPPED: ReadonlySet<string> = new Set(['version', 'prodid', 'rev', SUPPLEMENT]);

/** Marks a value of several parts. It keeps its backslashes, since `;` and `\;` differ in it. */
export const STRUCTURED: VcardParameter = { name: 'X-STRUCTURED', value: 'true' };
export const LABEL_PARAMETER = 'X-ABLABEL';
export const MAY_HAVE_PARTS = /^(?:n|adr|org|gender|clientpidmap|x-.*)$/;

/** A property that has no field of ours, with all that a writer needs to put it back. */
export function extraOf(property: Property): ExtraValue {
  const { name, escaped, label } = property;
  const hasParts =
    MAY_HAVE_PARTS.test(name) && !escaped.startsWith('data:') && splitEscaped(escaped, ';', 2).length > 1;
  const parameters = [...property.parameters];
  if (label !== undefined) parameters.push({ name: LABEL_PARAMETER, value: label });
  if (hasParts) parameters.push(STRUCTURED);
  const value = hasParts ? escaped.trim().replaceAll('\n', '\\n') : textOf(property);
  return { key: name, value, parameters: formatParameters(parameters) };
}

/** The parameters that remain of a property whose value went into a field. */
export function remainderOf(name: string, parameters: readonly VcardParameter[], value?: string): ExtraValue[] {
  return parameters.length === 0 ? [] : [{ key: name, value, parameters: formatParameters(parameters) }];
}
