import { sql } from 'kysely';
import { type Item, type Key, textOf } from '../../model/item.js';
import { indexKey } from '../candidates.js';
import type { FieldIndex } from '../repository.js';
import type { Statements } from './connection.js';
import { textOfSql } from './statements.js';

export interface IndexedField extends FieldIndex {
  readonly id: number;
}

const FIELDS = textOfSql(sql`select id, type, field from indexed_fields`);
// The parameter is a JSON object from term to key, in which a term may repeat.
const ADD_TERMS = textOfSql(sql`insert into terms select ?, key, value from json_each(?) order by 2, 3`);
const REMOVE_TERM = textOfSql(sql`delete from terms where field = ? and term = ? and item = ?`);
const ADD_WORDS = textOfSql(sql`insert into words (rowid, text) select cast(key as integer), value from json_each(?)`);
const REMOVE_WORDS = textOfSql(sql`delete from words where rowid in (select value from json_each(?))`);

const MOST_WAITING = 20_000;

export function indexedFields(statements: Statements): IndexedField[] {
  return statements.rows<[number, string, string]>(FIELDS, []).map(([id, type, field]) => ({ id, type, field }));
}

/**
 * Keeps the indexes on fields and search words in step with one transaction. It saves additions up, because a sorted
 * batch touches far fewer pages, and because FTS5 writes a segment whenever another statement runs.
 */
export class Terms {
  readonly #waiting = new Map<IndexedField, string[]>();
  readonly #words = new Map<Key, string>();
  readonly #staleWords = new Set<Key>();
  #count = 0;

  constructor(
    private readonly statements: Statements,
    private readonly fields: readonly IndexedField[],
  ) {}

  /** `before` is undefined for a new item, and `after` for a removed one. */
  changeFields(before: Item | undefined, after: Item | undefined): void {
    const item = after ?? before;
    for (const index of this.fields) {
      if (index.type !== item?.type) continue;
      const old = before && textOf(before, index.field);
      const value = after && textOf(after, index.field);
      if (old === value) continue;
      if (old !== undefined) {
        this.#flushField(index);
        this.statements.run(REMOVE_TERM, [index.id, indexKey(old), item.key]);
      }
      if (value !== undefined) this.#add(index, `${JSON.stringify(indexKey(value))}:${item.key}`);
    }
    if (this.#count >= MOST_WAITING) this.flush();
  }

  changeWords(key: Key, before: string | null, after: string | null): void {
    if (before === after) return;
    if (before !== null && !this.#words.delete(key)) this.#staleWords.add(key);
    if (after !== null) this.#words.set(key, after);
    this.#count++;
  }

  flushFields(): void {
    for (const index of this.#waiting.keys()) this.#flushField(index);
  }

  flush(): void {
    this.flushFields();
    if (this.#staleWords.size > 0) this.statements.run(REMOVE_WORDS, [JSON.stringify([...this.#staleWords])]);
    const words = Array.from(this.#words, ([key, text]) => `"${key}":${JSON.stringify(text)}`);
    if (words.length > 0) this.statements.run(ADD_WORDS, [`{${words.join()}}`]);
    this.#staleWords.clear();
    this.#words.clear();
    this.#count = 0;
  }

  #add(index: IndexedField, member: string): void {
    this.#waiting.get(index)?.push(member) ?? this.#waiting.set(index, [member]);
    this.#count++;
  }

  #flushField(index: IndexedField): void {
    const members = this.#waiting.get(index);
    if (members) this.statements.run(ADD_TERMS, [index.id, `{${members.join()}}`]);
    this.#waiting.delete(index);
  }
}
