import type { Directory, DirectoryView } from '../directory/index.js';
import { badInput } from '../model/errors.js';
import type { InputCheck } from './input-check.js';
import type { Lifetime } from './lifetime.js';

/** The private state of the object that `openDirectory` returns. */
export interface Internals {
  readonly directory: Directory;
  /** The library's own methods have the rights of an admin. */
  readonly view: DirectoryView;
  readonly check: InputCheck;
  readonly lifetime: Lifetime;
}

/** Methods as JavaScript may call them: each checks its own arguments. `types/directory.ts` has their public types. */
export type UntypedMethods = Record<string, (...args: unknown[]) => unknown>;

/** By the public object, so that `createHandler` and `createSchema` reach what its user cannot. */
export const internalsByDirectory = new WeakMap<object, Internals>();

export function internalsOf(directory: object): Internals {
  const internals = internalsByDirectory.get(directory);
  if (!internals) throw badInput('Give the directory that openDirectory returned. Is an await missing?');
  internals.lifetime.checkOpen();
  return internals;
}
