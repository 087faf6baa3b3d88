import { LRUCache } from 'lru-cache';
import type { Key } from '../../../model/item/item.js';
import { wordsIn } from '../../../model/query/listing.js';
import { type KeySet, keySetOf, withKey } from '../../key-sets.js';
import type { SqliteConnection } from '../connection.js';
import { WORD_GAINS_KEPT } from '../write/term-updates.js';

const LAST_WORD_GAIN = 'select coalesce(max(position), 0) from rewordings';
const USERS_WITH_NEW_WORDS =
  'select key, words from items where key in (select item from rewordings where position > ?)';

/**
 * A prefix with fewer index entries is as quick to read again. With more, reading the users in order soon fills a page.
 */
const [FEWEST_ENTRIES, MOST_ENTRIES] = [32, 20_000];
const CACHED_BYTES = 32 * 2 ** 20;
const BYTES_BESIDE_KEYS = 400;
const TTL_MILLISECONDS = 300_000;

/**
 * Caches the users for each common search prefix, since the index takes long to read for one. Before each use it adds
 * the users who have gained a word, in any process. Those who have lost one stay for a while: candidates are checked
 * anyway.
 */
export class CommonWordCache {
  /** An entry without keys means that the prefix has too many. */
  readonly #cache = new LRUCache<string, { readonly keys?: KeySet }>({
    maxSize: CACHED_BYTES,
    sizeCalculation: ({ keys }) => BYTES_BESIDE_KEYS + (keys?.byteLength ?? 0),
    ttl: TTL_MILLISECONDS,
    noUpdateTTL: true,
  });
  #lastWordGain = 0;

  constructor(
    private readonly statements: SqliteConnection,
    private readonly readIndex: (prefix: string, limit: number) => Key[],
  ) {}

  usersWith(prefix: string): KeySet | undefined {
    if (this.#cache.has(prefix)) this.#catchUp();
    const known = this.#cache.get(prefix);
    if (known) return known.keys;
    const entries = this.readIndex(prefix, MOST_ENTRIES);
    const keys = entries.length < MOST_ENTRIES ? keySetOf(entries) : undefined;
    if (entries.length >= FEWEST_ENTRIES) this.#cache.set(prefix, { keys });
    return keys;
  }

  #catchUp(): void {
    const [last = 0] = this.statements.values<number>(LAST_WORD_GAIN, []);
    if (last - this.#lastWordGain > WORD_GAINS_KEPT) this.#cache.clear();
    else if (last > this.#lastWordGain) {
      for (const [key, words] of this.statements.rows<[Key, string]>(USERS_WITH_NEW_WORDS, [this.#lastWordGain]))
        for (const word of wordsIn(words)) this.#add(word, key);
    }
    this.#lastWordGain = last;
  }

  #add(word: string, key: Key): void {
    for (let length = 1; length <= word.length; length++) {
      const prefix = word.slice(0, length);
      const keys = this.#cache.peek(prefix)?.keys;
      if (keys) this.#cache.set(prefix, { keys: keys.length < MOST_ENTRIES ? withKey(keys, key) : undefined });
    }
  }
}
