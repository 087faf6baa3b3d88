import { isFilled } from '../../../model/text.js';
import type { ExportedRole } from '../../exported-record.js';
import { attributeValues } from '../../person/exported.js';
import { PARAMETERS_SUFFIX } from '../../person/record-values.js';
import { LABEL_PARAMETER, MAY_HAVE_PARTS, STRUCTURED } from '../extras.js';
import { parseParameters, type VcardParameter } from '../property-head.js';
import { type CardBuilder, escapeText, joinParts } from './card-builder.js';

/** Properties of the standards that no field of ours fills, or that a card may repeat. */
const STANDARD = new RegExp(
  `^(?:${[
    'title|role|url|photo|logo|sound|key|geo|tz|impp|source|related|fburl|caluri|caladruri|anniversary|clientpidmap|xml',
    'label|mailer|agent|class|name|sort-string|birthplace|deathplace|deathdate|expertise|hobby|interest|org-directory',
    'contact-uri|created|gramgender|language|pronouns|socialprofile|nickname|lang|org',
  ].join('|')})$`,
);
const EXTENSION = /^x-(?!rolebook|addressbookserver-(?:kind|member)$)[a-z\d-]+$/;
const HOLDS_URI = /^(?:url|photo|logo|sound|key|geo|impp|source|related|.*ur[il]|socialprofile|org-directory)$/;
const HOLDS_BINARY = /^(?:photo|logo|sound|key)$/;
const URI = /^[a-z][a-z\d+.-]*:[^\s\\]+$/i;
const MOST_PARAMETERS = 40;
const AS_BASE64: VcardParameter = { name: 'ENCODING', value: 'b' };

/** The parameters that were kept for the `index`th value under `key`. */
export function keptParameters(role: ExportedRole, key: string, index = 0): VcardParameter[] {
  return parseKeptParameters(attributeValues(role, key + PARAMETERS_SUFFIX)[index]);
}

export function parseKeptParameters(kept: string | undefined): VcardParameter[] {
  return parseParameters(kept ?? '').slice(0, MOST_PARAMETERS);
}

/** Writes the attributes that are named like vCard properties. Any others are left to the supplement. */
export function addAttributes(card: CardBuilder, { attributes }: ExportedRole): void {
  const byKey = new Map(attributes.map(({ key, values }) => [key, values]));
  for (const [key, values] of byKey) {
    values.forEach((value, index) => {
      if (!isFilled(value) || !isProperty(key, value)) return;
      addProperty(card, key, value, parseKeptParameters(byKey.get(key + PARAMETERS_SUFFIX)?.[index]));
    });
  }
}

function isProperty(key: string, value: string): boolean {
  if (key === 'kind') return /^(?:individual|org|location|device|application)$/i.test(value);
  // Text that was in an EMAIL goes back there, as long as nobody would take it for an address.
  return key === 'email' ? !value.includes('@') : STANDARD.test(key) || EXTENSION.test(key);
}

function addProperty(card: CardBuilder, name: string, value: string, kept: readonly VcardParameter[]): void {
  const label = kept.find((parameter) => parameter.name === LABEL_PARAMETER)?.value;
  const parameters = kept.filter(
    (parameter) => parameter.name !== LABEL_PARAMETER && parameter.name !== STRUCTURED.name,
  );
  const isUri = URI.test(value) && (HOLDS_URI.test(name) || value.startsWith('data:'));
  const isBinary = card.version === '3.0' && isUri && HOLDS_BINARY.test(name);
  const [start = '', mediaType] = (isBinary && /^data:([\w/.+-]+);base64,/.exec(value)) || [];
  if (mediaType) {
    const format = /^image\/(jpeg|png|gif)$/.exec(mediaType)?.[1]?.toUpperCase() ?? mediaType;
    const others = parameters.filter((other) => other.name !== 'VALUE');
    card.add(name, value.slice(start.length), [AS_BASE64, { name: 'TYPE', value: format }, ...others], label);
    return;
  }
  const isEscaped = isUri || kept.some((parameter) => parameter.name === STRUCTURED.name);
  const escaped = isEscaped ? value : MAY_HAVE_PARTS.test(name) ? joinParts([value]) : escapeText(value);
  card.add(name, escaped, parameters, label);
}
