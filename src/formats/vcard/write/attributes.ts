import { isFilled } from '../../../model/text.js';
import type { ExportedPerson, ExportedRole } from '../../exported-record.js';
import { attributeValues, photoUri } from '../../person/exported.js';
import { PARAMETERS_SUFFIX } from '../../person/record-values.js';
import { LABEL_PARAMETER, MANAGER, MAY_HAVE_PARTS, STRUCTURED } from '../extras.js';
import { parseParameters, type VcardParameter } from '../property-head.js';
import { type CardBuilder, joinParts } from './card-builder.js';
import { isUri, PROPERTIES, SINGLE, SPELLINGS } from './version-rules.js';

const EXTENSION = /^x-(?!rolebook|addressbookserver-(?:kind|member)$)[a-z\d-]+$/;
const MOST_PARAMETERS = 40;

/** The parameters that were kept for the `index`th value under `key`. */
export function keptParameters(role: ExportedRole, key: string, index = 0): VcardParameter[] {
  return parseKeptParameters(attributeValues(role, key + PARAMETERS_SUFFIX)[index]);
}

export function parseKeptParameters(kept: string | undefined): VcardParameter[] {
  return parseParameters(kept ?? '').slice(0, MOST_PARAMETERS);
}

/** Writes the attributes that are named like properties of the card's version. Any others are left to the supplement. */
export function addAttributes(card: CardBuilder, { attributes, manager }: ExportedPerson): void {
  const byKey = new Map(attributes.map(({ key, values }) => [key, values]));
  for (const [key, values] of byKey) {
    if (key === MANAGER && manager) continue;
    (SINGLE.test(key) ? values.slice(0, 1) : values).forEach((value, index) => {
      if (!isFilled(value) || !isProperty(card, key, value)) return;
      addProperty(card, key, value, parseKeptParameters(byKey.get(key + PARAMETERS_SUFFIX)?.[index]));
    });
  }
}

function isProperty({ version }: CardBuilder, key: string, value: string): boolean {
  // Text that was in an EMAIL goes back there, as long as nobody would take it for an address.
  return key === 'email' ? !value.includes('@') : PROPERTIES[version].test(key) || EXTENSION.test(key);
}

function addProperty(card: CardBuilder, name: string, value: string, kept: readonly VcardParameter[]): void {
  const label = kept.find((parameter) => parameter.name === LABEL_PARAMETER)?.value;
  const parameters = kept.filter(
    (parameter) => parameter.name !== LABEL_PARAMETER && parameter.name !== STRUCTURED.name,
  );
  const spelling = SPELLINGS.get(name);
  if (spelling) {
    const typed = spelling(name === 'photo' ? photoUri(value) : value.trim(), card.version);
    if (typed) card.addTyped(name, typed, parameters, label);
    return;
  }
  const isData = card.version === '4.0' && name.startsWith('x-') && value.startsWith('data:') && isUri(value);
  const isEscaped = isData || kept.some((parameter) => parameter.name === STRUCTURED.name);
  const escaped = isEscaped ? value : MAY_HAVE_PARTS.test(name) ? joinParts([value]) : card.escape(value);
  card.add(name, escaped, parameters, label);
}
