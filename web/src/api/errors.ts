/** A refusal by the server or, with the code `OFFLINE`, no answer at all. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly extensions: { readonly code?: string; readonly headers?: readonly string[] },
  ) {
    super(message);
  }
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof ApiError ? error.extensions.code : undefined;
}

/** The server's advice names flags and inputs. This is what to do instead on a page. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/replace: true/, 'Pick another name.'],
  [/dateOfBirth:dmy/, 'Under Columns, say whether the day or the month comes first.'],
  [/--skip-invalid/, 'Choose to skip the rows that cannot be read.'],
  [/--sheet/, 'Name another sheet under Sheet.'],
  [/--encoding/, 'If names look wrong, choose another Encoding.'],
  [/--column/, 'Under Columns, say which column holds what.'],
  [/--format/, 'Save it as a vCard, CSV, Excel or LDIF file, and choose it again.'],
];

export function inPageWords(message: string): string {
  // A full stop inside quotes belongs to a name or a value.
  const sentences = message.match(/(?:"[^"]*"|[^.]|\.(?! |$))+\.?/g) ?? [];
  return sentences.map((sentence) => ADVICE.find(([flag]) => flag.test(sentence))?.[1] ?? sentence.trim()).join(' ');
}

export function messageOf(error: unknown): string {
  return inPageWords(error instanceof Error ? error.message : String(error));
}
