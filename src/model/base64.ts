/**
 * The number of bytes that a text encodes, in either alphabet and with any line breaks. Undefined if it is not base64:
 * Node would skip the other characters, and so misread it.
 */
export function base64Length(text: string): number | undefined {
  const digits = text.replace(/\s+/g, '').replace(/==?$/, '');
  return /[^\w+/-]/.test(digits) || digits.length % 4 === 1 ? undefined : Math.floor((digits.length * 3) / 4);
}
