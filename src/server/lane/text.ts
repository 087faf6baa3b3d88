/** A piece of JSON, now or later. */
export type Text = string | Promise<string>;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes.
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;

export function quoted(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;
}

/** Finishes an object or list of which one part has to wait. The others start now, so that their reads are batched. */
export function joinAll(
  parts: Text[],
  from: number,
  to: number,
  closer: string,
  partsAt: (index: number) => readonly Text[],
): Promise<string> {
  try {
    for (let at = from; at < to; at++) parts.push(...partsAt(at));
  } catch (error) {
    // Throwing here would leave nobody to hear of a failure in the parts that are under way.
    parts.push(Promise.reject(error));
  }
  return Promise.all(parts).then((texts) => texts.reduce((text, part) => text + part) + closer);
}
