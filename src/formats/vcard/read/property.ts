import { HOME, MOBILE, PAGER, WORK } from '../../person/naming.js';
import type { Warn } from '../../record.js';
import type { Decoder } from '../../text/decoder.js';
import type { ByteText } from '../../text/encodings.js';
import { type PropertyHead, type PropertyHeadCache, type VcardParameter, withoutCarets } from '../property-head.js';
import { fromQuotedPrintable, plainText, withVersion4Escapes } from './escapes.js';
import type { ContentLine, UnfoldedCard } from './unfolded-card.js';

/** A decoded property, the same whichever version of vCard it came from. */
export interface Property {
  readonly line: number;
  /** In lower case. */
  readonly name: string;
  readonly group?: string;
  readonly parameters: readonly VcardParameter[];
  /** With the backslashes of vCard 4.0, so that it can still be split into parts. Binary data is a `data:` URI. */
  escaped: string;
  /** The X-ABLabel of its group. */
  label?: string;
}

const PLAIN_WORD = /^[\w-]*$/;
/** How a JPEG, PNG, GIF or WebP starts in base64. Some programs write a photo so, and name no encoding. */
const BARE_IMAGE = /^\s*(?:\/9j\/|iVBORw0K|R0lGOD|UklGR)/;
const UNREADABLE = 'x-unreadable';
/** Properties in which careless writers leave a line break as it is. */
const MULTI_LINE = /^(?:note|label|adr|title|x-.*)$/;
/** Properties that are text even when they are written in base64. */
const TEXT = /^(?:fn|n|nickname|note|label|adr|title|role|org|email|tel|categories)$/;
/** Samsung's custom label: `X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=41=42)`. */
const ENCODED_TYPE = /^X-CUSTOM\(CHARSET=([\w-]+),ENCODING=QUOTED-PRINTABLE,(.*)\)$/i;

const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ...['jpeg', 'png', 'gif', 'bmp', 'tiff', 'webp'].map((type) => [type, `image/${type}`] as const),
  ['jpg', 'image/jpeg'],
  ['x509', 'application/pkix-cert'],
  ['pgp', 'application/pgp-keys'],
]);

export function propertiesOf(card: UnfoldedCard, heads: PropertyHeadCache, decoder: Decoder, warn: Warn): Property[] {
  const properties: Property[] = [];
  const decodeText = (text: ByteText, line: number, charset?: string): string => {
    const decoded = decoder.decode(text, line, charset);
    const unixText = decoded.includes('\r') ? decoded.replace(/\r\n?/g, '\n') : decoded;
    return card.isVersion2 ? withVersion4Escapes(unixText) : unixText;
  };
  let open: { readonly property: Property; readonly charset?: string } | undefined;
  for (const contentLine of card.contentLines) {
    const { line, text } = contentLine;
    const head = heads.of(text);
    if (head) {
      const isData =
        isBinary(head) || (head.name === 'photo' && BARE_IMAGE.test(text.slice(head.length, head.length + 20)));
      const property = isData
        ? binaryProperty(head, contentLine, decoder)
        : toProperty(head, line, decoder, decodeText(valueBytes(head, contentLine), line, head.charset));
      properties.push(property);
      open = isData ? undefined : { property, charset: head.charset };
    } else if (open && MULTI_LINE.test(open.property.name)) {
      warn(`Line ${line} is no property. It is read as more of the ${open.property.name.toUpperCase()} above it.`);
      open.property.escaped += `\n${decodeText(text, line, open.charset)}`;
    } else if (text !== '') {
      warn(`Line ${line} is no property. It is kept in the attribute "${UNREADABLE}".`);
      properties.push({ line, name: UNREADABLE, parameters: [], escaped: decodeText(text, line) });
    }
  }
  return withLabels(properties);
}

function isBinary(head: PropertyHead): boolean {
  return head.encoding === 'base64' && !TEXT.test(head.name);
}

function valueBytes(head: PropertyHead, { text, agent }: ContentLine): ByteText {
  if (agent) return agent.join('\n');
  const written = text.slice(head.length);
  if (head.encoding === 'base64') return Buffer.from(written, 'base64').toString('latin1');
  return head.encoding === 'quoted-printable' ? fromQuotedPrintable(written) : written;
}

function toProperty(head: PropertyHead, line: number, decoder: Decoder, escaped: string): Property {
  const parameters = head.parameters.map((parameter) => {
    const { name, value } = parameter;
    if (PLAIN_WORD.test(value)) return parameter;
    const [, charset, encoded] = ENCODED_TYPE.exec(value) ?? [];
    const bytes = encoded === undefined ? value : `X-${fromQuotedPrintable(encoded)}`;
    return { name, value: withoutCarets(decoder.decode(bytes, line, charset ?? head.charset)) };
  });
  return { line, name: head.name, group: head.group, parameters, escaped, label: undefined };
}

function binaryProperty(head: PropertyHead, { text, line }: ContentLine, decoder: Decoder): Property {
  const data = decoder.decode(text.slice(head.length).replace(/[ \t]+/g, ''), line);
  const format = head.parameters.find((parameter) => mediaTypeOf(parameter) !== undefined);
  const mediaType = (format && mediaTypeOf(format)) ?? 'application/octet-stream';
  const parameters = head.parameters.filter((parameter) => parameter !== format && parameter.name !== 'VALUE');
  const uri = data === '' || data.startsWith('data:') ? data : `data:${mediaType};base64,${data}`;
  return toProperty({ ...head, parameters }, line, decoder, uri);
}

function mediaTypeOf({ name, value }: VcardParameter): string | undefined {
  if (name !== 'TYPE') return undefined;
  return /^\w+\/[\w.+-]+$/.test(value) ? value : MEDIA_TYPES.get(value.toLowerCase());
}

/** These bound what copying one label to many properties can cost. */
const LONGEST_LABEL = 1000;
const MOST_USES_OF_LABEL = 10;

/** Moves each X-ABLabel onto the other properties of its group. One that labels nothing stays a property. */
function withLabels(properties: Property[]): Property[] {
  const labels = new Map<string | undefined, Property>();
  for (const property of properties) {
    const isLabel = property.name === 'x-ablabel' && property.escaped.length <= LONGEST_LABEL;
    if (isLabel && property.group !== undefined) labels.set(property.group, property);
  }
  if (labels.size === 0) return properties;
  const uses = new Map<Property, number>();
  for (const property of properties) {
    const label = labels.get(property.group);
    if (!label || property.name === label.name) continue;
    const count = (uses.get(label) ?? 0) + 1;
    uses.set(label, count);
    if (count <= MOST_USES_OF_LABEL) property.label = plainText(label.escaped) || undefined;
  }
  return properties.filter((property) => !uses.has(property));
}

export function textOf(property: Property | undefined): string {
  return plainText(property?.escaped ?? '');
}

export function parameterOf(property: Property, name: string): string | undefined {
  return property.parameters.find((parameter) => parameter.name === name)?.value;
}

/** What the parameters and label of an EMAIL, TEL or ADR say. */
interface Usage {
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
