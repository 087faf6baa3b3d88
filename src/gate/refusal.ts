import { GraphQLError } from 'graphql';

export type HeaderValues = Readonly<Record<string, string>>;

interface Reason {
  readonly message: string;
  readonly extensions: { readonly code: string };
}

/** An error that stands for the whole request. Yoga reads the status and headers from it, and leaves them out of the body. */
export function refusal(status: number, { message, extensions }: Reason, headers?: HeaderValues): GraphQLError {
  return new GraphQLError(message, { extensions: { ...extensions, http: { status, headers } } });
}

export function reason(code: string, message: string): Reason {
  return { message, extensions: { code } };
}

export function badRequest(status: number, message: string, headers?: HeaderValues): GraphQLError {
  return refusal(status, reason('BAD_REQUEST', message), headers);
}

/** For a well-formed request that cannot run. GraphQL over HTTP asks for 200 as `application/json`, and else for 400. */
export function requestError({ message, extensions }: Reason, nodes?: GraphQLError['nodes']): GraphQLError {
  return new GraphQLError(message, { nodes, extensions: { ...extensions, http: { status: 400, spec: true } } });
}

export interface HttpAnswer {
  readonly status: number;
  readonly headers: HeaderValues;
  readonly body: string | Uint8Array<ArrayBuffer> | null;
}

/** The HTTP response for an error that comes before Yoga has a say. */
export function answerOf({ message, extensions: { http, unexpected, ...extensions } }: GraphQLError): HttpAnswer {
  return {
    status: http?.status ?? (unexpected ? 500 : 503),
    headers: { 'content-type': 'application/json; charset=utf-8', ...http?.headers },
    body: JSON.stringify({ errors: [{ message, extensions }] }),
  };
}
