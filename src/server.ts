// The entry point `rolebook/server`. No export is ever removed.

export { createHandler, createScimHandler } from './library/create-handler.js';
export { createSchema } from './library/create-schema.js';
export type { Caller } from './library/types/caller.js';
export type {
  Handler,
  HandlerOptions,
  SchemaOptions,
  ScimHandler,
  ScimHandlerOptions,
} from './library/types/server.js';
