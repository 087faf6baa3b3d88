import type { Plugin } from 'graphql-yoga';
import type { Directory } from '../directory/directory.js';
import type { Authenticator } from './access/authenticator.js';

export function useGate(directory: Directory, authenticator: Authenticator): Plugin {
  return {
    async onRequestParse({ request, serverContext }) {
      const { caller } = await authenticator.identify(request);
      Object.assign(serverContext, { directory: directory.as(caller) });
    },
  };
}
