import { Catalog } from '../model/catalog.js';
import { loadSdl, type SchemaOptions } from '../schema/load-schema.js';

export async function printSdl(options: SchemaOptions): Promise<void> {
  console.log(await loadSdl(new Catalog(), options));
}
