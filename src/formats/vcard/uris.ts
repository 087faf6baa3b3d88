/** A UID as a key. Programs differ on `urn:uuid:`, even between a card and the group that lists it. */
export function keyOfUid(uid: string): string {
  return uid.replace(/^(?:urn:uuid:)+/i, '');
}

/** The URI that stands for a key, or undefined if the key is other text. */
export function uriOfKey(key: string): string | undefined {
  if (/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(key)) return `urn:uuid:${key}`;
  return /^(?!mailto:)[a-z][a-z\d+.-]*:[\w.~:/?#@%=&+-]+$/i.test(key) ? key : undefined;
}

/** The address in a `mailto:` URI, or undefined for any other text. */
export function mailtoAddress(text: string): string | undefined {
  const address = /^mailto:([^?]*)/i.exec(text)?.[1];
  return address === undefined ? undefined : percentDecoded(address);
}

/** The number in a `tel:` URI, with its extension. Other text stays as typed. */
export function phoneNumber(text: string): string {
  return /^tel:/i.test(text) ? percentDecoded(text.slice('tel:'.length)) : text;
}

/** A group's MEMBER must be a URI. Programs put `urn:uuid:` before any UID to make one. */
export function memberUri(key: string): string {
  return uriOfKey(key) ?? `urn:uuid:${encodeURIComponent(key.trim())}`;
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // Then the percent sign stands for itself.
    return text;
  }
}
