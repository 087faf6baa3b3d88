import { type ExecutionResult, type FormattedExecutionResult, GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from '../../gate/logger.js';
import { type ErrorCode, RolebookError } from '../../model/errors.js';

/** Refusals that the operator must hear of too. */
const STORE_TROUBLES: readonly ErrorCode[] = ['STORE_FULL', 'STORE_UNAVAILABLE'];

/** Lets refusals through. Any other error is a fault: it is reported, and the caller learns only that it happened. */
export function mask(error: unknown, report: (fault: unknown) => void): GraphQLError {
  const located = error instanceof GraphQLError ? error : undefined;
  const where = { nodes: located?.nodes, source: located?.source, positions: located?.positions, path: located?.path };
  const cause = rootCause(error);
  if (cause instanceof RolebookError) {
    if (STORE_TROUBLES.includes(cause.code)) report(cause);
    return new GraphQLError(cause.message, { ...where, extensions: { ...cause.extensions } });
  }
  if (located && cause instanceof GraphQLError) {
    located.extensions.code ??= 'BAD_USER_INPUT';
    // An argument is printed whole when a variable in it is null.
    located.message = located.message.replace(
      /^(Argument "\w+" has) invalid value .*/s,
      '$1 a null where a value is needed.',
    );
    return located;
  }
  report(cause);
  const extensions = { code: 'INTERNAL_SERVER_ERROR', unexpected: true };
  return new GraphQLError("Unexpected error. The server's log has the details.", { ...where, extensions });
}

function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

/** An error as a stream sends it, without what was meant for Yoga. */
export function formatError(error: GraphQLError): GraphQLFormattedError {
  const { http: _, unexpected: __, ...extensions } = error.extensions;
  return { ...error.toJSON(), extensions };
}

export function formatResult({ errors, ...rest }: ExecutionResult): FormattedExecutionResult {
  return { errors: errors?.map(formatError), ...rest };
}

export function logFault(logger: Logger, fault: unknown, requestId?: string): void {
  const summary = fault instanceof RolebookError ? 'The store cannot be used' : 'Unexpected error';
  logger.error({ requestId, fault: describeFault(fault) }, summary);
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
  const frames = stack.slice(stack.indexOf(message) + message.length).match(/^ +at .*/gm);
  return {
    type: name,
    code: 'code' in error ? String(error.code) : undefined,
    message: error instanceof RolebookError ? message : message.slice(0, 1000).replace(/(?<!\w)["'`].*/s, '…'),
    stack: frames?.join('\n'),
    cause: cause !== undefined && causes > 0 ? describeFault(cause, causes - 1) : undefined,
  };
}
