import type { Key } from '../../model/item/item.js';
import { SqlReader } from '../sql/reader.js';
import { lazily } from '../sql/sheets.js';
import type { IndexedField } from '../sql/terms.js';
import { CommonWords } from './common-words.js';
import type { Connection } from './connection.js';
import { sqlite } from './dialect.js';

/** Reads for requests, on the main thread. It lives as long as the store is open, so it can remember common words. */
export class MainReader extends SqlReader {
  constructor(connection: Connection, fields: readonly IndexedField[]) {
    super(sqlite, connection, fields, lazily);
    const { byWord } = this.indexes;
    // A `Connection` answers at once.
    const common = new CommonWords(connection, (prefix, limit) => byWord(prefix, limit) as Key[]);
    this.indexes = { ...this.indexes, byWord: (prefix) => common.usersWith(prefix) };
  }
}
