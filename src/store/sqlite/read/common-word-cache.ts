import { LRUCache } from 'lru-cache';
import { getOrAdd } from '../../../model/get-or-add.js';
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
const BYTES_PER_PREFIX = 300;
const TTL_MILLISECONDS = 300_000;

/**
 * Caches the users for each common search prefix, since the index takes long to read for one. Before each use it adds
 * the users who have gained a word, in any process. Those who have lost one stay for a while: candidates are checked
 * anyway.
 */
export class CommonWordCache {
  /** By the prefixes that were asked together, joined by spaces. An entry without keys means that they have too many. */
  readonly #cache = new LRUCache<string, { readonly keys?: KeySet }>({
    maxSize: CACHED_BYTES,
    sizeCalculation: ({ keys }, name) => BYTES_PER_PREFIX * name.split(' ').length + (keys?.byteLength ?? 0),
    ttl: TTL_MILLISECONDS,
    noUpdateTTL: true,
    noDisposeOnSet: true,
    dispose: (_, name) => this.#forget(name),
  });
  /** For each prefix, the cache's entries that it is part of. */
  readonly #entriesWith = new Map<string, string[]>();
  #lastWordGain = 0;

  constructor(
    private readonly statements: SqliteConnection,
    private readonly readIndex: (prefixes: readonly string[], limit: number) => Key[],
  ) {}

  usersWith(prefixes: readonly string[]): KeySet | undefined {
    const name = prefixes.join(' ');
    if (this.#cache.has(name)) this.#catchUp();
    const known = this.#cache.get(name);
    if (known) return known.keys;
    const entries = this.readIndex(prefixes, MOST_ENTRIES);
    const keys = entries.length < MOST_ENTRIES ? keySetOf(entries) : undefined;
    if (entries.length >= FEWEST_ENTRIES) {
      for (const prefix of name.split(' ')) getOrAdd(this.#entriesWith, prefix, () => []).push(name);
      this.#cache.set(name, { keys });
    }
    return keys;
  }

  #forget(name: string): void {
    for (const prefix of name.split(' ')) {
      const others = this.#entriesWith.get(prefix)?.filter((other) => other !== name) ?? [];
      if (others.length > 0) this.#entriesWith.set(prefix, others);
      else this.#entriesWith.delete(prefix);
    }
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
      for (const name of this.#entriesWith.get(word.slice(0, length)) ?? []) {
        const keys = this.#cache.peek(name)?.keys;
        if (keys) this.#cache.set(name, { keys: keys.length < MOST_ENTRIES ? withKey(keys, key) : undefined });
      }
    }
  }
}
