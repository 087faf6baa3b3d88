import { HOME, MOBILE, PAGER, WORK } from '../../person/naming.js';
import type { VcardParameter } from '../property-head.js';
import { type Property, parameterOf } from './property.js';

/** What the parameters and label of an EMAIL, TEL or ADR say. */
export interface Usage {
  readonly label: string | undefined;
  readonly preference: number | undefined;
  readonly isFax: boolean;
  /** The parameters that say anything else. */
  readonly remainder: readonly VcardParameter[];
}

/** Types that hold for nearly every value, or that are read elsewhere. */
const PLAIN_TYPES: ReadonlySet<string> = new Set(['', 'internet', 'voice', 'pref', 'fax']);
/** Types that tell what a number or address can do, and not whose it is. */
const ABILITIES = /^(?:text|textphone|video|msg|bbs|modem|isdn|pcs|dom|intl|postal|parcel|x400)$/i;
/** Of several types, the first of these is the label. */
const LABEL_ORDER: readonly string[] = ['cell', MOBILE, PAGER, HOME, WORK];

export function usageOf(property: Property): Usage {
  const said = property.parameters.filter(({ name, value }) =>
    name === 'TYPE' ? !PLAIN_TYPES.has(value.toLowerCase()) : name !== 'PREF' && name !== 'VALUE',
  );
  const types = said.filter(({ name, value }) => name === 'TYPE' && !ABILITIES.test(value));
  // Apple writes its built-in labels as `_$!<Home>!$_`.
  const builtIn = property.label && /^_\$!<(.+)>!\$_$/.exec(property.label)?.[1]?.toLowerCase();
  const written = builtIn ?? property.label;
  const faxLabel = written && property.name === 'tel' ? /^(home|work|other)? ?fax$/i.exec(written) : null;
  const label = faxLabel ? faxLabel[1] : written;
  const type = label === undefined ? labelType(types) : types.find(({ value }) => value.toLowerCase() === label);
  return {
    label: label ?? (type && typeLabel(type.value)),
    preference: preferenceOf(property),
    isFax: faxLabel !== null || hasType(property, 'fax'),
    remainder: said.filter((parameter) => parameter !== type),
  };
}

export function preferenceOf(property: Property): number | undefined {
  const stated = parameterOf(property, 'PREF');
  if (stated !== undefined) return /^\d{1,3}$/.test(stated) ? Number(stated) : 1;
  return hasType(property, 'pref') ? 1 : undefined;
}

function hasType({ parameters }: Property, type: string): boolean {
  return parameters.some(({ name, value }) => name === 'TYPE' && value.toLowerCase() === type);
}

function labelType(types: readonly VcardParameter[]): VcardParameter | undefined {
  if (types.length < 2) return types[0];
  const usual = LABEL_ORDER.map((label) => types.find(({ value }) => value.toLowerCase() === label));
  return usual.find((type) => type !== undefined) ?? types[0];
}

/** Types are not case-sensitive, but Android writes the user's own label after `X-`. */
function typeLabel(type: string): string {
  if (/^x-/i.test(type)) return type.slice(2);
  return type === type.toUpperCase() ? type.toLowerCase() : type;
}
