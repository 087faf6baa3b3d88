import { access, constants } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { badInput } from '../model/errors.js';
import { Catalog } from '../model/roles/catalog.js';
import type { Fields } from '../model/roles/fields.js';
import type { RoleType } from '../model/roles/role-type.js';
import { isObject } from '../model/untyped-values.js';
import { fileError } from './file-errors.js';

const SETTINGS = ['roleTypes', 'userFields'];

/** The built-in role types, with the types and fields of the module that `--config` names. */
export async function loadCatalog(file: string | undefined): Promise<Catalog> {
  if (file === undefined) return new Catalog();
  await access(file, constants.R_OK).catch((error) => Promise.reject(fileError('read', file, error)));
  try {
    const { default: config } = await import(pathToFileURL(file).href);
    if (!isObject(config) || !SETTINGS.some((name) => name in config))
      throw new TypeError('It must end in: export default { roleTypes: [...] }, or userFields: {...}, or both');
    const unknown = Object.keys(config).find((name) => !SETTINGS.includes(name));
    if (unknown !== undefined) throw new TypeError(`There is no setting "${unknown}", only ${SETTINGS.join(' and ')}.`);
    // A setting that is there but undefined is a mistake, such as a wrong import.
    const [roleTypes, userFields] = SETTINGS.map((name) => (name in config ? (config[name] ?? null) : undefined));
    const catalog = new Catalog(roleTypes as RoleType[] | undefined, userFields as Fields | undefined);
    // Only the schema knows every name that a user has, and no command may store a field that a server would refuse.
    if (catalog.userFields) (await import('../graphql/schema/schema.js')).buildSchema(catalog);
    return catalog;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw badInput(`Cannot load ${file}: ${cause}`);
  }
}
