import { printSchema } from 'graphql';
import { Catalog } from '../model/catalog.js';
import { buildSchema } from '../schema/schema.js';

export function printSdl(): void {
  console.log(printSchema(buildSchema(new Catalog())));
}
