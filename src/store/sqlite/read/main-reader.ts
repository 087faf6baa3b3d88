import type { Key } from '../../../model/item/item.js';
import { unpackLazily } from '../../sql/read/packed-rows.js';
import { SqlReader } from '../../sql/read/reader.js';
import type { IndexedField } from '../../sql/write/term-updates.js';
import type { SqliteConnection } from '../connection.js';
import { sqlite } from '../dialect.js';
import { CommonWordCache } from './common-word-cache.js';

/** The reader of the main thread. It lives as long as the store is open, so it can cache common words. */
export class MainReader extends SqlReader {
  constructor(connection: SqliteConnection, fields: readonly IndexedField[]) {
    super(sqlite, connection, fields, unpackLazily);
    const { byWords } = this.indexes;
    // A `SqliteConnection` is synchronous.
    const common = new CommonWordCache(connection, (prefixes, limit) => byWords(prefixes, limit) as Key[]);
    this.indexes = { ...this.indexes, byWords: (prefixes) => common.usersWith(prefixes) };
  }
}
