import type { Directory, DirectoryView } from '../directory/index.js';
import type { InputCheck } from './input-check.js';
import type { Lifetime } from './lifetime.js';
import { badInput } from './options.js';

/** What stands behind the object that `openDirectory` returns. */
export interface Opened {
  readonly directory: Directory;
  /** The library's own methods have the rights of an admin. */
  readonly view: DirectoryView;
  readonly check: InputCheck;
  readonly lifetime: Lifetime;
}

const behind = new WeakMap<object, Opened>();

export function remember(methods: object, opened: Opened): void {
  behind.set(methods, opened);
}

export function openedOf(methods: object): Opened {
  const opened = behind.get(methods);
  if (!opened) throw badInput('Give the directory that openDirectory returned. Is an await missing?');
  opened.lifetime.checkOpen();
  return opened;
}
