import { plainText, splitEscaped } from './escapes.js';
import type { Property } from './property.js';

/** Android writes what vCard 2.1 has no property for as a row of its database: a kind, a value and a type's number. */
export function androidRow(property: Property, kind: 'nickname' | 'relation'): { value?: string; type?: string } {
  if (property.name !== 'x-android-custom') return {};
  const [written, value, type] = splitEscaped(property.escaped, ';', 4).map(plainText);
  return written === `vnd.android.cursor.item/${kind}` ? { value, type } : {};
}
