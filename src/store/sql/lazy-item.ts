import { fieldValue, type Item, type Value } from '../../model/item.js';
import { HELD_BREAK, PARTS, unpackItem } from './packed.js';

const BEYOND_ASCII = /[\x80-\xff]/;
const QUOTE = 0x22;
const keys = new Map<string, string>();

/**
 * A packed item that is decoded only as far as it is read. A page shows few of its people's fields, and parsing them
 * all would be most of its cost. Its parts are getters, so it cannot be spread or sent to a thread.
 */
export class LazyItem implements Item {
  readonly #record: string;
  readonly #packedHeld: string | null;
  /** The texts hold a character for each byte of UTF-8, which is much quicker to get from the database. */
  readonly #isBytes: boolean;
  /** Without escapes, each quote begins or ends a string, and a string is its own text. */
  readonly #isSimple: boolean;
  #unpacked: Item | undefined;
  #held: Item['held'];

  constructor(record: string, held: string | null, isBytes: boolean) {
    this.#record = record;
    this.#packedHeld = held;
    this.#isBytes = isBytes;
    this.#isSimple = !record.includes('\\');
  }

  get key(): number {
    return Number.parseInt(this.#record.slice(1, 17), 10);
  }
  get name(): string {
    return this.#isSimple ? this.#textAt(PARTS.name) : this.#whole.name;
  }
  get id(): string {
    return this.#isSimple ? this.#textAt(PARTS.id) : this.#whole.id;
  }
  get type(): string {
    return this.#isSimple ? this.#textAt(PARTS.type) : this.#whole.type;
  }
  get kind(): Item['kind'] {
    return this.#isSimple ? (this.#textAt(PARTS.kind) as Item['kind']) : this.#whole.kind;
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
    const held: Record<string, Item[]> = {};
    let roles: Item[] = [];
    for (const piece of this.#packedHeld.split(HELD_BREAK)) {
      if (piece.charCodeAt(0) === QUOTE) {
        roles = [];
        held[piece.slice(1, piece.indexOf('"', 1))] = roles;
      } else if (piece.startsWith('[')) roles.push(new LazyItem(piece, null, this.#isBytes));
    }
    this.#held = held;
    return held;
  }

  peek(field: string): Value | undefined {
    if (this.#unpacked || !this.#isSimple) return fieldValue(this.#whole, field);
    const record = this.#record;
    const key = keys.get(field) ?? (keys.set(field, `"${field}":`).get(field) as string);
    const at = record.indexOf(key);
    if (at < 0) return undefined;
    const start = at + key.length + 1;
    if (record.charCodeAt(start - 1) !== QUOTE) return fieldValue(this.#whole, field);
    return this.#decoded(record.slice(start, record.indexOf('"', start)));
  }

  /** The strings come first, and follow each other. */
  #textAt(part: number): string {
    const record = this.#record;
    let start = record.indexOf('"') + 1;
    for (let skipped = PARTS.name; skipped < part; skipped++) start = record.indexOf('"', start) + '","'.length;
    return this.#decoded(record.slice(start, record.indexOf('"', start)));
  }

  #decoded(text: string): string {
    return this.#isBytes && BEYOND_ASCII.test(text) ? Buffer.from(text, 'latin1').toString() : text;
  }

  get #whole(): Item {
    if (this.#unpacked) return this.#unpacked;
    // A held role's text goes on to the next break, past its own closing bracket.
    const end = this.#record.indexOf(']', this.#record.length - ',0]]}'.length) + 1;
    this.#unpacked = unpackItem(this.#decoded(this.#record.slice(0, end)), null);
    return this.#unpacked;
  }
}
