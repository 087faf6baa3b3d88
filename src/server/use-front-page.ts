import type { Plugin } from 'graphql-yoga';

/** Sends a visitor of `/` on to GraphiQL. */
export function useFrontPage(graphqlPath: string): Plugin {
  return {
    onRequest({ request, url, endResponse, fetchAPI }) {
      if (request.method !== 'GET' || url.pathname !== '/') return;
      endResponse(new fetchAPI.Response(null, { status: 302, headers: { location: graphqlPath } }));
    },
  };
}
