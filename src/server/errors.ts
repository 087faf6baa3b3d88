import { GraphQLError } from 'graphql';
import type { Logger } from 'pino';
import { RolebookError } from '../model/errors.js';

/** Lets refusals through. Any other error is a fault: it is logged, and the caller learns only that it happened. */
export function maskFaults(logger: Logger): (error: unknown) => GraphQLError {
  return (error) => {
    const located = error instanceof GraphQLError ? error : undefined;
    const where = {
      nodes: located?.nodes,
      source: located?.source,
      positions: located?.positions,
      path: located?.path,
    };
    const cause = rootCause(error);
    if (cause instanceof RolebookError)
      return new GraphQLError(cause.message, { ...where, extensions: { ...cause.extensions } });
    if (located && cause instanceof GraphQLError) {
      located.extensions.code ??= 'BAD_USER_INPUT';
      return located;
    }
    logger.error({ err: cause }, 'Unexpected error');
    const extensions = { code: 'INTERNAL_SERVER_ERROR', unexpected: true };
    return new GraphQLError("Unexpected error. The server's log has the details.", { ...where, extensions });
  };
}

function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}
