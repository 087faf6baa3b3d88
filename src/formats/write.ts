import type { FormatWriter } from './exported-record.js';
import type { FormatName } from './record.js';

/** Most processes never export, so a writer is loaded when it is needed. */
export const loadWriter: Readonly<Record<FormatName, () => Promise<FormatWriter>>> = {
  vcard: async () => (await import('./vcard/write/writer.js')).writeVcard,
  csv: async () => (await import('./csv/write/writer.js')).writeCsv,
  xlsx: async () => (await import('./xlsx/write.js')).writeXlsx,
  ldif: async () => (await import('./ldif/write/writer.js')).writeLdif,
  archive: async () => (await import('./archive/write.js')).writeArchive,
};
