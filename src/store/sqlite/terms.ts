import { sql } from 'kysely';
import { type Item, type Key, textOf } from '../../model/item.js';
import { wordsIn } from '../../model/listing.js';
import { indexKey } from '../candidates.js';
import type { FieldIndex } from '../repository.js';
import type { Statements } from './connection.js';
import { textOfSql } from './statements.js';

export interface IndexedField extends FieldIndex {
  readonly id: number;
}

/** Search words are terms too, under an id that no field has. */
export const WORDS_FIELD = 0;

const FIELDS = textOfSql(sql`select id, type, field from indexed_fields`);
// The parameter is a JSON object from term to key, in which a term may repeat. With "or fail", SQLite keeps no
// copy of each page to undo just this statement: a failure ends the whole transaction anyway.
const ADD_TERMS = textOfSql(sql`insert or fail into terms select ?, key, value from json_each(?) order by 2, 3`);
const REMOVE_TERM = textOfSql(sql`delete from terms where field = ? and term = ? and item = ?`);

const MOST_WAITING = 50_000;

export function indexedFields(statements: Statements): IndexedField[] {
  return statements.rows<[number, string, string]>(FIELDS, []).map(([id, type, field]) => ({ id, type, field }));
}

/** Keeps the table `terms` in step with one transaction. It saves additions up: a sorted batch touches far fewer pages. */
export class Terms {
  /** Members of a JSON object, by field. */
  readonly #waiting = new Map<number, string[]>();
  #count = 0;

  constructor(
    private readonly statements: Statements,
    private readonly fields: readonly IndexedField[],
  ) {}

  /** `before` is undefined for a new item, and `after` for a removed one. */
  changeFields(before: Item | undefined, after: Item | undefined): void {
    const item = after ?? before;
    for (const { id, type, field } of this.fields) {
      if (type !== item?.type) continue;
      const old = before && textOf(before, field);
      const value = after && textOf(after, field);
      if (old === value) continue;
      if (old !== undefined) this.#remove(id, indexKey(old), item.key);
      if (value !== undefined) this.#add(id, `${JSON.stringify(indexKey(value))}:${item.key}`);
    }
  }

  changeWords(key: Key, before: string, after: string): void {
    if (before === after) return;
    const old = new Set(wordsIn(before));
    const added = wordsIn(after).filter((word) => !old.delete(word));
    for (const word of old) this.#remove(WORDS_FIELD, word, key);
    // Words hold only letters and digits, so they need no escaping.
    if (added.length > 0) this.#add(WORDS_FIELD, `"${added.join(`":${key},"`)}":${key}`, added.length);
  }

  flush(): void {
    for (const field of this.#waiting.keys()) this.#flushField(field);
    this.#count = 0;
  }

  #add(field: number, members: string, count = 1): void {
    this.#waiting.get(field)?.push(members) ?? this.#waiting.set(field, [members]);
    this.#count += count;
    if (this.#count >= MOST_WAITING) this.flush();
  }

  #remove(field: number, term: string, key: Key): void {
    this.#flushField(field);
    this.statements.run(REMOVE_TERM, [field, term, key]);
  }

  #flushField(field: number): void {
    const members = this.#waiting.get(field);
    if (members) this.statements.run(ADD_TERMS, [field, `{${members.join()}}`]);
    this.#waiting.delete(field);
  }
}
