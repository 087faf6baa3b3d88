import { type ExecutionResult, type FormattedExecutionResult, GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Trace } from '../../gate/monitor.js';
import { Refusal, type RefusalReason, refusalFor } from '../../gate/refusal.js';

/** An error for a well-formed request that cannot run. GraphQL over HTTP wants 400, but 200 for `application/json`. */
export function requestError({ code, message, details }: RefusalReason, nodes?: GraphQLError['nodes']): GraphQLError {
  return new GraphQLError(message, { nodes, extensions: { code, ...details, http: { status: 400, spec: true } } });
}

/** Makes any error safe to show in a GraphQL result. The details of an unexpected one go only to `report`. */
export function maskError(error: unknown, report: (fault: unknown) => void): GraphQLError {
  const located = error instanceof GraphQLError ? error : undefined;
  const cause = rootCause(error);
  if (located && cause instanceof GraphQLError) {
    located.extensions.code ??= 'BAD_USER_INPUT';
    // When a variable in an argument is null, graphql-js prints the whole argument, which may hold a password.
    located.message = located.message.replace(
      /^(Argument "\w+" has) invalid value .*/s,
      '$1 a null where a value is needed.',
    );
    return located;
  }
  const { status, headers, code, message, details } = refusalFor(cause, report);
  // Yoga takes the response's status and headers from these two, and leaves them out of the body.
  const forYoga = cause instanceof Refusal ? { http: { status, headers } } : status === 500 && { unexpected: true };
  const where = { nodes: located?.nodes, source: located?.source, positions: located?.positions, path: located?.path };
  return new GraphQLError(message, { ...where, extensions: { code, ...details, ...forYoga } });
}

/** Masks an error, and records it in the request's trace. */
export function maskTraced(error: unknown, trace: Trace): GraphQLError {
  const masked = maskError(error, trace.reportFault);
  traceErrors([masked], trace);
  return masked;
}

export function maskResult(result: ExecutionResult, trace: Trace): ExecutionResult {
  return result.errors ? { ...result, errors: result.errors.map((error) => maskTraced(error, trace)) } : result;
}

export function traceErrors(errors: readonly GraphQLError[] | undefined, trace: Trace): void {
  for (const { extensions } of errors ?? []) trace.noteError(String(extensions.code), extensions.limit);
}

function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

/** Formats an error for a stream, without the extensions that only Yoga reads. */
export function formatError(error: GraphQLError): GraphQLFormattedError {
  const { http: _, unexpected: __, ...extensions } = error.extensions;
  return { ...error.toJSON(), extensions };
}

export function formatResult({ errors, ...rest }: ExecutionResult): FormattedExecutionResult {
  return { errors: errors?.map(formatError), ...rest };
}
