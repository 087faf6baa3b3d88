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

interface Fault {
  readonly type: string;
  readonly code?: string;
  readonly message?: string;
  readonly stack?: string;
  readonly cause?: Fault;
}

/** An error as the log may have it. Drivers quote values in their messages, and attach rows and parameters. */
export function describeFault(error: unknown, causes = 3): Fault {
  if (!(error instanceof Error)) return { type: typeof error };
  const { name, message, stack = '', cause } = error;
  return {
    type: name,
    code: 'code' in error ? String(error.code) : undefined,
    message: message.slice(0, 1000).replace(/["'`].*/s, '…'),
    stack: stack
      .slice(stack.indexOf(message) + message.length)
      .match(/^ +at .*/gm)
      ?.join('\n'),
    cause: cause !== undefined && causes > 0 ? describeFault(cause, causes - 1) : undefined,
  };
}
