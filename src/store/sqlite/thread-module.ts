/** The URL of a module for a worker thread. `name` is its path from this folder, without the extension. */
export function threadModule(name: string): URL {
  return new URL(`${name}.js`, import.meta.url);
}
