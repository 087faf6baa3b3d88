import type { Fields } from '../model/roles/fields.js';
import type { RoleType } from '../model/roles/role-type.js';
import type { Directory, DirectoryOptions } from './types/directory.js';
import type { UserFields } from './types/items.js';

/**
 * Opens a directory, and creates its store if that is missing. Close it when you are done.
 *
 * @example
 * const directory = await openDirectory({ db: 'people.db' });
 */
export async function openDirectory<const Own extends RoleType = never, const F extends Fields = never>(
  options: DirectoryOptions<Own, F>,
): Promise<Directory<Own | UserFields<F>>> {
  // A file that only defines role types imports the package too, and should not wait for GraphQL to load.
  const { createDirectory } = await import('./create-directory.js');
  // The methods are built from `roleTypes` at run time, so the compiler cannot check them against `Own`.
  return (await createDirectory(options)) as Directory<Own | UserFields<F>>;
}
