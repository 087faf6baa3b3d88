/** A thread cannot load TypeScript, so this names the built file, whether the caller runs from `src` or `dist`. */
export function builtModule(name: string): URL {
  return new URL(`../../../dist/store/sqlite/${name}.js`, import.meta.url);
}
