import { type ExecutionArgs, type ExecutionResult, getOperationAST, type OperationDefinitionNode } from 'graphql';
import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { EndpointServices } from '../services.js';
import { guardStream } from '../streams/guard-stream.js';
import { maskResult, maskTraced } from './errors.js';
import { Meter } from './limits/meter.js';
import type { Session, SessionContext } from './session.js';

/** Parses, checks and runs operations for the caller in the context's `session`, whichever transport brought them. */
export function useOperations({ directory, documents, admission, streams }: EndpointServices): Plugin<SessionContext> {
  const { limits } = directory;

  /** Wraps an executor so that the variables and the cost are checked first, and any error becomes a masked result. */
  function admitted<Outcome>({ trace }: Session, run: (args: ExecutionArgs) => Promise<Outcome>) {
    return async (args: ExecutionArgs): Promise<Outcome | ExecutionResult> => {
      try {
        // Both transports have already refused a request that names no operation.
        const operation = getOperationAST(args.document, args.operationName) as OperationDefinitionNode;
        admission.check(args.document, operation, args.variableValues ?? {}, trace);
        return await run(args);
      } catch (error) {
        return { errors: [maskTraced(error, trace)] };
      }
    };
  }

  return {
    onParse: ({ setParseFn }) =>
      setParseFn((source) => documents.parse(typeof source === 'string' ? source : source.body)),
    onValidate: ({ setValidationFn }) => setValidationFn((_, document) => documents.validate(document)),

    onExecute({ args: { contextValue }, executeFn, setExecuteFn, extendContext }) {
      const { session } = contextValue;
      const meter = new Meter(limits, session.earlier);
      const deadline = performance.now() + limits.runMilliseconds;
      extendContext({ directory: directory.as(session.identified.caller, deadline), meter });
      const execute = async (args: ExecutionArgs): Promise<ExecutionResult> =>
        maskResult(await meter.watch(() => executeFn(args)), session.trace);
      setExecuteFn(admitted(session, execute));
    },

    onSubscribe({ args: { contextValue }, subscribeFn, setSubscribeFn, extendContext }) {
      const { session } = contextValue;
      extendContext({ directory: directory.as(session.identified.caller) });
      setSubscribeFn(
        admitted(session, async (args) => {
          const results = await subscribeFn(args);
          if (!isAsyncIterable<ExecutionResult>(results)) return maskResult(results, session.trace);
          const source = results[Symbol.asyncIterator]();
          // Each event has the limits of one query.
          function next(): Promise<IteratorResult<ExecutionResult>> {
            const meter = new Meter(limits);
            Object.assign(args.contextValue as object, { meter });
            return meter.watch(() => source.next());
          }
          return guardStream({ next, return: source.return?.bind(source) }, session, streams);
        }),
      );
    },
  };
}
