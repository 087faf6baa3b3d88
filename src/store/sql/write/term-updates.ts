import { type Item, type Key, textOf } from '../../../model/item/item.js';
import { type Listing, wordsIn } from '../../../model/query/listing.js';
import { indexKey } from '../../candidates.js';
import type { FieldIndex } from '../../repository.js';

/** A field whose values the table `terms` holds, under this id. */
export interface IndexedField extends FieldIndex {
  readonly id: number;
}

/** The parts of a row from which an item's index terms are made. */
export interface IndexedItem {
  readonly item: Item;
  readonly listing?: Pick<Listing, 'words'>;
}

/** Search words are terms too, under an id that no field has. */
export const WORDS_FIELD = 0;

/**
 * Works out how the inverted index `terms` has to change. Each database has its own way to write many changes at once.
 */
export abstract class TermUpdates {
  constructor(private readonly fields: readonly IndexedField[]) {}

  /** `before` is undefined for a new item, and `after` for a removed one. */
  change(before: IndexedItem | undefined, after: IndexedItem | undefined): void {
    const key = (after ?? before)?.item.key ?? 0;
    this.#changeWords(key, before?.listing?.words ?? '', after?.listing?.words ?? '');
    this.#changeFields(before?.item, after?.item);
  }

  #changeFields(before: Item | undefined, after: Item | undefined): void {
    const item = after ?? before;
    for (const { id, type, field } of this.fields) {
      if (type !== item?.type) continue;
      const old = before && textOf(before, field);
      const value = after && textOf(after, field);
      if (old === value) continue;
      const [oldTerm, term] = [old && indexKey(old), value && indexKey(value)];
      if (oldTerm === term) continue;
      if (oldTerm !== undefined) this.remove(id, oldTerm, item.key);
      if (term !== undefined) this.add(id, [term], item.key);
    }
  }

  #changeWords(key: Key, before: string, after: string): void {
    if (before === after) return;
    const old = new Set(wordsIn(before));
    const added = wordsIn(after).filter((word) => !old.delete(word));
    for (const word of old) this.remove(WORDS_FIELD, word, key);
    if (added.length > 0) this.add(WORDS_FIELD, added, key);
  }

  protected abstract add(field: number, terms: readonly string[], key: Key): void;
  protected abstract remove(field: number, term: string, key: Key): void;
}
