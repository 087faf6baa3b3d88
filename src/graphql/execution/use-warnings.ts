import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Context } from '../schema/builder.js';

/** Gives resolvers a `warn` function, and puts its messages in the response's `extensions.warnings`. */
export function useWarnings(): Plugin<Context> {
  return {
    onExecute({ extendContext }) {
      const warnings: string[] = [];
      extendContext({ warn: (message) => void warnings.push(message) });
      return {
        onExecuteDone({ result, setResult }) {
          if (warnings.length > 0 && !isAsyncIterable(result))
            setResult({ ...result, extensions: { ...result.extensions, warnings } });
        },
      };
    },
  };
}
