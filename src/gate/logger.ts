import { RolebookError } from '../model/errors.js';

/** Where the log goes. `console` and a pino logger both fit. No line holds a caller's data. */
export interface Logger {
  debug(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export function logFault(logger: Logger, fault: unknown, requestId?: string): void {
  const summary = fault instanceof RolebookError ? 'The store cannot be used' : 'Unexpected error';
  logger.error({ requestId, fault: describeFault(fault) }, summary);
}

/** An error without callers' data, for the log. Drivers quote values in messages, and attach rows and parameters. */
export function describeFault(error: unknown, causes = 3): object {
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
