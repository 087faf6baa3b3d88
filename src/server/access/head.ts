import type { IncomingMessage } from 'node:http';

/** All that a guard sees of a request. A fetch `Request` is one. */
export interface RequestHead {
  readonly method: string;
  readonly headers: { get(name: string): string | null | undefined };
}

export function headOf({ method = 'GET', headers }: IncomingMessage): RequestHead {
  return { method, headers: { get: (name) => headers[name]?.toString() } };
}
