import { access, constants } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { badInput } from '../model/errors.js';
import { Catalog } from '../model/roles/catalog.js';
import type { RoleType } from '../model/roles/role-type.js';
import { isObject } from '../model/untyped-values.js';
import { fileError } from './file-errors.js';

/** The built-in role types, and those of the module that `--config` names. */
export async function loadCatalog(file: string | undefined): Promise<Catalog> {
  if (file === undefined) return new Catalog();
  await access(file, constants.R_OK).catch((error) => Promise.reject(fileError('read', file, error)));
  try {
    const { default: config } = await import(pathToFileURL(file).href);
    if (!isObject(config) || !('roleTypes' in config))
      throw new TypeError('It must end in: export default { roleTypes: [...] }');
    const unknown = Object.keys(config).find((name) => name !== 'roleTypes');
    if (unknown !== undefined) throw new TypeError(`There is no setting "${unknown}", only roleTypes.`);
    return new Catalog((config.roleTypes ?? null) as readonly RoleType[]);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw badInput(`Cannot load ${file}: ${cause}`);
  }
}
