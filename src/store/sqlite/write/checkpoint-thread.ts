import { SqliteConnection } from '../connection.js';

/** What a worker thread runs. It copies as much of the write-ahead log into the file as it can without waiting. */
export default function checkpoint(path: string): void {
  const { database } = new SqliteConnection(path, 'write');
  try {
    database.pragma('wal_checkpoint(passive)');
  } finally {
    database.close();
  }
}
