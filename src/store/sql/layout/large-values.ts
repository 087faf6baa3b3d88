// A large value, such as a photo, is stored once under its digest, however many attributes and log entries hold it.

import { createHash } from 'node:crypto';
import { fold, isAscii, isStorable } from '../../../model/text.js';

/** The length from which a value is stored apart. */
export const LARGE_VALUE_LENGTH = 2048;

/** A row of `large_values`. `folded` is null when it is the value in ASCII lower case. */
export type LargeValue = readonly [digest: string, folded: string | null, value: string];

/** A value that was cut out of an attachment, and the index in the remaining text at which it belongs. */
export interface CutValue {
  readonly place: number;
  readonly large: LargeValue;
}

export function largeValueOf(value: string): LargeValue {
  return [createHash('sha256').update(value).digest('base64url'), isAscii(value) ? null : fold(value), value];
}

/** Cuts the large JSON strings out of a log entry's attachment. `joinAttachment` gives back any text exactly. */
export function splitAttachment(attachment: string | undefined): [rest: string | null, cut: CutValue[]] {
  if (attachment === undefined) return [null, []];
  const cut: CutValue[] = [];
  let [rest, copied] = ['', 0];
  for (let start = attachment.indexOf('"'); start >= 0; ) {
    const end = endOfString(attachment, start);
    const value = end - start < LARGE_VALUE_LENGTH ? undefined : parseExactly(attachment.slice(start, end));
    // Two values that touch would have one place. No JSON has such.
    if (value !== undefined && (start > copied || cut.length === 0)) {
      rest += attachment.slice(copied, start);
      copied = end;
      cut.push({ place: rest.length, large: largeValueOf(value) });
    }
    start = attachment.indexOf('"', end);
  }
  return [rest + attachment.slice(copied), cut];
}

/** `cut` is in the order of its places. */
export function joinAttachment(rest: string, cut: readonly (readonly [place: number, value: string])[]): string {
  let [attachment, copied] = ['', 0];
  for (const [place, value] of cut) {
    attachment += rest.slice(copied, place) + JSON.stringify(value);
    copied = place;
  }
  return attachment + rest.slice(copied);
}

/** The index after the closing quote. A regular expression would overflow its stack on a long string. */
function endOfString(text: string, quote: number): number {
  let index = quote + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index + 1;
}

/** The value of a JSON string, if a table can hold it and `JSON.stringify` spells it in the same way. */
function parseExactly(literal: string): string | undefined {
  try {
    const value: string = JSON.parse(literal);
    return isStorable(value) && JSON.stringify(value) === literal ? value : undefined;
  } catch {
    return undefined;
  }
}
