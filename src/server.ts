// The entry point `rolebook/server`. What is exported here is kept for good.

export { createHandler } from './library/create-handler.js';
export { createSchema } from './library/create-schema.js';
export type { Caller, Handler, HandlerOptions, SchemaOptions } from './library/types/server.js';
