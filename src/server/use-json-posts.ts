import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';

/** Refuses form posts. Any web page can make a browser send one here, and Yoga would run the mutation in it. */
export function useJsonPosts(): Plugin {
  return {
    onRequestParse({ request }) {
      if (
        request.method !== 'POST' ||
        !/x-www-form-urlencoded|form-data|text\/plain/i.test(request.headers.get('content-type') ?? '')
      )
        return;
      throw new GraphQLError('Send the request as JSON, with the header "Content-Type: application/json".', {
        extensions: { code: 'BAD_REQUEST', http: { status: 415 } },
      });
    },
  };
}
