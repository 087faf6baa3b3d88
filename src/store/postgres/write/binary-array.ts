export type ColumnType = keyof typeof TYPE_IDS;

const TYPE_IDS = { bigint: 20, text: 25, json: 114 };
const HEADER_BYTES = 20;
const NULL = -1;

/**
 * One column of many rows, as an array in PostgreSQL's binary form. The text form would have each quote in each JSON
 * text escaped here, and unescaped there.
 */
export function binaryArray(type: ColumnType, rows: readonly (readonly unknown[])[], column: number): Buffer {
  let room = HEADER_BYTES;
  for (const row of rows) {
    const value = row[column];
    room += 4 + (typeof value === 'string' ? Buffer.byteLength(value) : value === null ? 0 : 8);
  }
  const bytes = Buffer.allocUnsafe(room);
  let end = 0;
  // One dimension, which may hold nulls, and is counted from 1.
  for (const word of [1, 1, TYPE_IDS[type], rows.length, 1]) end = bytes.writeInt32BE(word, end);
  for (const row of rows) {
    const value = row[column];
    if (typeof value === 'string') {
      const length = bytes.write(value, end + 4);
      end = bytes.writeInt32BE(length, end) + length;
    } else if (typeof value === 'number') {
      end = bytes.writeInt32BE(8, end);
      end = bytes.writeInt32BE(Math.floor(value / 2 ** 32), end);
      end = bytes.writeUInt32BE(value >>> 0, end);
    } else {
      end = bytes.writeInt32BE(NULL, end);
    }
  }
  return bytes;
}
