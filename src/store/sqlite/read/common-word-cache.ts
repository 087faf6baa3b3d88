import { LRUCache } from 'lru-cache';
import type { Key } from '../../../model/item/item.js';
import { wordsIn } from '../../../model/query/listing.js';
import { type KeySet, keySetOf, withKey } from '../../key-sets.js';
import type { InstantStatements } from '../connection.js';
import { REWORDINGS_KEPT } from '../write/term-updates.js';

const LAST_REWORDING = 'select coalesce(max(position), 0) from rewordings';
const REWORDED = 'select key, words from items where key in (select item from rewordings where position > ?)';

/** Fewer are as quick to read again. With more, reading the users in order soon fills a page. */
const [FEWEST_ENTRIES, MOST_ENTRIES] = [32, 20_000];
const CACHED_BYTES = 32 * 2 ** 20;
const BYTES_BESIDE_KEYS = 400;
const LIFE_MILLISECONDS = 300_000;

/**
 * Remembers who has a word with a common beginning, since the index takes long to read for such a word. Before each use it
 * adds those who have gained one, by any process. Those who have lost one stay for a while: candidates are checked anyway.
 */
export class CommonWords {
  /** Without keys, there are too many. */
  readonly #known = new LRUCache<string, { readonly keys?: KeySet }>({
    maxSize: CACHED_BYTES,
    sizeCalculation: ({ keys }) => BYTES_BESIDE_KEYS + (keys?.byteLength ?? 0),
    ttl: LIFE_MILLISECONDS,
    noUpdateTTL: true,
  });
  #lastRewording = 0;

  constructor(
    private readonly statements: InstantStatements,
    private readonly readIndex: (prefix: string, limit: number) => Key[],
  ) {}

  usersWith(prefix: string): KeySet | undefined {
    if (this.#known.has(prefix)) this.#catchUp();
    const known = this.#known.get(prefix);
    if (known) return known.keys;
    const entries = this.readIndex(prefix, MOST_ENTRIES);
    const keys = entries.length < MOST_ENTRIES ? keySetOf(entries) : undefined;
    if (entries.length >= FEWEST_ENTRIES) this.#known.set(prefix, { keys });
    return keys;
  }

  #catchUp(): void {
    const [last = 0] = this.statements.values<number>(LAST_REWORDING, []);
    if (last - this.#lastRewording > REWORDINGS_KEPT) this.#known.clear();
    else if (last > this.#lastRewording) {
      for (const [key, words] of this.statements.rows<[Key, string]>(REWORDED, [this.#lastRewording]))
        for (const word of wordsIn(words)) this.#add(word, key);
    }
    this.#lastRewording = last;
  }

  #add(word: string, key: Key): void {
    for (let length = 1; length <= word.length; length++) {
      const prefix = word.slice(0, length);
      const keys = this.#known.peek(prefix)?.keys;
      if (keys) this.#known.set(prefix, { keys: keys.length < MOST_ENTRIES ? withKey(keys, key) : undefined });
    }
  }
}
