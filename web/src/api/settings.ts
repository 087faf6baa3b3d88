/** What the server says of itself, in `src/http/app`. */
interface Settings {
  readonly provider?: Provider;
  /** The documents that read otherwise in the server's schema, by their usual text. */
  readonly documents: Readonly<Record<string, string>>;
  /** The fields of a user's input that have a prefix there. */
  readonly userInputs: Readonly<Record<string, string>>;
  /** A query for the values of a user's own fields and own roles. */
  readonly ownValues?: string;
}

export interface Provider {
  readonly issuer: string;
  readonly clientId: string;
  readonly parameters: Readonly<Record<string, string>>;
}

export const APP_URL = new URL('.', location.href).href;
export const API_URL = new URL('../graphql', APP_URL).href;

export let settings: Settings = { documents: {}, userInputs: {} };

export async function loadSettings(): Promise<void> {
  const response = await fetch(new URL('settings.json', APP_URL));
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  settings = await response.json();
}

/** A user's input or patch, under the names that the server knows. */
export function userInput<Input extends object>(input: Input): Input {
  const entries = Object.entries(input).map(([name, value]) => [settings.userInputs[name] ?? name, value]);
  return Object.fromEntries(entries);
}
