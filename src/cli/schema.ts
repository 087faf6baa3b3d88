import { type LoadSchemaOptions, loadSdl } from '../graphql/schema/load-schema.js';
import { loadCatalog } from './config.js';

export async function printSdl(options: LoadSchemaOptions & { readonly config?: string }): Promise<void> {
  console.log(await loadSdl(await loadCatalog(options.config), options));
}
