/** The attributes in which servers keep an entry's lasting id, in lower case. Of several, the first counts. */
export const SERVER_IDS: readonly string[] = ['objectguid', 'ipauniqueid', 'nsuniqueid', 'ibm-entryuuid'];

const GUID_BYTES = 16;

/** A server's id as a key. Undefined for a placeholder, such as FreeIPA's `autogenerate`. */
export function keyOfServerId(text: string): string | undefined {
  const base64 = /^data:[^,]*,(.{24})$/.exec(text)?.[1];
  if (base64 !== undefined) return guidOf(Buffer.from(base64, 'base64'));
  const bare = text.replace(/^\{(.*)\}$/, '$1').toLowerCase();
  return /^[\da-f-]{32,40}$/.test(bare) ? bare : undefined;
}

/** Active Directory's `objectGUID` as its own tools show it. Its first three groups are little-endian. */
export function guidOf(bytes: Uint8Array): string | undefined {
  if (bytes.length !== GUID_BYTES) return undefined;
  const part = (start: number, end: number): Buffer => Buffer.from(bytes.subarray(start, end));
  const groups = [part(0, 4).reverse(), part(4, 6).reverse(), part(6, 8).reverse(), part(8, 10), part(10, 16)];
  return groups.map((group) => group.toString('hex')).join('-');
}
