import type { RoleType } from '../model/roles/role-type.js';
import type { Directory, DirectoryOptions } from './types/directory.js';

/** Opens a directory, and creates its store if that is missing. Close it when you are done. */
export async function openDirectory<const Own extends RoleType = never>(
  options: DirectoryOptions<Own>,
): Promise<Directory<Own>> {
  // A file that only defines role types imports the package too, and should not wait for GraphQL to load.
  const { assemble } = await import('./assemble.js');
  // The methods follow the catalog at run time, as their types follow `Own`.
  return (await assemble(options)) as Directory<Own>;
}
