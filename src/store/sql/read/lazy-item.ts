import { fieldValue, type Item, type Value } from '../../../model/item/item.js';
import type { StoredBytes } from '../../../model/item/stored-bytes.js';
import { HELD_SEPARATOR, PACKED_INDEX, unpackItem } from '../layout/packed-item.js';

const BEYOND_ASCII = /[\x80-\xff]/;
const QUOTE = 0x22;
const fieldPatterns = new Map<string, string>();

/**
 * A packed item that is decoded only as far as it is read. A page shows few of its people's fields, and parsing them
 * all would be most of its cost. Its parts are getters, so it cannot be spread or sent to a thread.
 */
export class LazyPackedItem implements Item, StoredBytes {
  readonly #record: string;
  readonly #packedHeld: string | null;
  readonly #offset: number;
  /** Without escapes, each quote begins or ends a string, and a string is its own text. */
  readonly #hasNoEscapes: boolean;
  #unpacked: Item | undefined;
  #held: Item['held'];

  /**
   * With `bytes`, the texts hold a character for each byte of UTF-8, which is much quicker to get from the database.
   * The record then stands at `offset` in them, and the held roles one byte after its end.
   */
  constructor(
    record: string,
    held: string | null,
    readonly bytes?: Buffer,
    offset = 0,
  ) {
    this.#record = record;
    this.#packedHeld = held;
    this.#offset = offset;
    this.#hasNoEscapes = !record.includes('\\');
  }

  get key(): number {
    return Number.parseInt(this.#record.slice(1, 17), 10);
  }
  get name(): string {
    return this.#hasNoEscapes ? this.#textAt(PACKED_INDEX.name) : this.#whole.name;
  }
  get id(): string {
    return this.#hasNoEscapes ? this.#textAt(PACKED_INDEX.id) : this.#whole.id;
  }
  get type(): string {
    return this.#hasNoEscapes ? this.#textAt(PACKED_INDEX.type) : this.#whole.type;
  }
  get kind(): Item['kind'] {
    return this.#hasNoEscapes ? (this.#textAt(PACKED_INDEX.kind) as Item['kind']) : this.#whole.kind;
  }
  get parent(): Item['parent'] {
    return this.#whole.parent;
  }
  get user(): Item['user'] {
    return this.#whole.user;
  }
  get position(): number {
    return this.#whole.position;
  }
  get version(): number {
    return this.#whole.version;
  }
  get createdAt(): number {
    return this.#whole.createdAt;
  }
  get updatedAt(): number {
    return this.#whole.updatedAt;
  }
  get given(): Item['given'] {
    return this.#whole.given;
  }
  get derived(): Item['derived'] {
    return this.#whole.derived;
  }
  get hasAttributes(): Item['hasAttributes'] {
    return this.#whole.hasAttributes;
  }

  get held(): Item['held'] {
    if (this.#held || this.#packedHeld === null) return this.#held;
    const text = this.#packedHeld;
    const held: Record<string, Item[]> = {};
    const offset = this.#offset + this.#record.length + 1;
    let roles: Item[] = [];
    for (let start = text.indexOf(HELD_SEPARATOR) + 1; start > 0; ) {
      const next = text.indexOf(HELD_SEPARATOR, start) + 1;
      if (text.charCodeAt(start) === QUOTE) {
        roles = [];
        held[listNameAt(text, start)] = roles;
      } else
        roles.push(
          new LazyPackedItem(text.slice(start, next > 0 ? next - 1 : undefined), null, this.bytes, offset + start),
        );
      start = next;
    }
    this.#held = held;
    return held;
  }

  peek(field: string): Value | undefined {
    if (this.#unpacked || !this.#hasNoEscapes) return fieldValue(this.#whole, field);
    const start = this.#startOfField(field);
    if (start < 0) return undefined;
    return this.#record.charCodeAt(start) === QUOTE ? this.#textFrom(start) : fieldValue(this.#whole, field);
  }

  offsetOf(field: string): number {
    if (!this.bytes || !this.#hasNoEscapes) return -1;
    const start = field === 'name' ? this.#startOfPart(PACKED_INDEX.name) : this.#startOfField(field);
    return start >= 0 && this.bytes[this.#offset + start] === QUOTE ? this.#offset + start : -1;
  }

  /**
   * Where the field's value starts, or -1. The given values come first in the record, so they win over derived ones.
   */
  #startOfField(field: string): number {
    const record = this.#record;
    const key = fieldPatterns.get(field) ?? (fieldPatterns.set(field, `${field}":`).get(field) as string);
    // A search that began with the quote would stop at every string.
    let at = record.indexOf(key);
    while (at > 0 && record.charCodeAt(at - 1) !== QUOTE) at = record.indexOf(key, at + 1);
    return at < 0 ? at : at + key.length;
  }

  /** Where one of the string parts starts. They come first in the record, and follow each other. */
  #startOfPart(part: number): number {
    const record = this.#record;
    let start = record.indexOf('"');
    for (let skipped = PACKED_INDEX.name; skipped < part; skipped++)
      start = record.indexOf('"', start + 1) + '",'.length;
    return start;
  }

  #textAt(part: number): string {
    return this.#textFrom(this.#startOfPart(part));
  }

  #textFrom(quote: number): string {
    return this.#decoded(this.#record.slice(quote + 1, this.#record.indexOf('"', quote + 1)));
  }

  #decoded(text: string): string {
    return this.bytes && BEYOND_ASCII.test(text) ? Buffer.from(text, 'latin1').toString() : text;
  }

  get #whole(): Item {
    if (this.#unpacked) return this.#unpacked;
    // A held role's text goes on to the next separator, past its own closing bracket.
    const end = this.#record.indexOf(']', this.#record.length - ',0]]}'.length) + 1;
    this.#unpacked = unpackItem(this.#decoded(this.#record.slice(0, end)), null);
    return this.#unpacked;
  }
}

/** The few names of held lists, interned: as a property key, a known string is much quicker than a new slice. */
const listNames: string[] = [];

function listNameAt(text: string, quote: number): string {
  for (const name of listNames) {
    if (text.charCodeAt(quote + name.length + 1) === QUOTE && text.startsWith(name, quote + 1)) return name;
  }
  const name: string = JSON.parse(text.slice(quote, text.indexOf('"', quote + 1) + 1));
  listNames.push(name);
  return name;
}
