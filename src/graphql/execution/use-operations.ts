import { type ExecutionArgs, type ExecutionResult, getOperationAST, type OperationDefinitionNode } from 'graphql';
import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Directory } from '../../directory/index.js';
import { guardStream } from '../streams/guard-stream.js';
import type { Streams } from '../streams/streams.js';
import type { Documents } from './documents.js';
import { maskResult, maskTraced } from './errors.js';
import type { Admission } from './limits/admission.js';
import { Meter } from './limits/meter.js';
import type { Session, SessionContext } from './session.js';

export interface OperationServices {
  readonly directory: Directory;
  readonly documents: Documents;
  readonly admission: Admission;
}

/** Parses, checks and runs operations for the caller in the context's `session`, whichever transport brought them. */
export function useOperations(
  { directory, documents, admission }: OperationServices,
  streams: Streams,
): Plugin<SessionContext> {
  const { limits } = directory;

  function admit({ document, operationName, variableValues }: ExecutionArgs, { trace }: Session): void {
    // Both transports have refused a request that names no operation.
    const operation = getOperationAST(document, operationName) as OperationDefinitionNode;
    admission.check(document, operation, variableValues ?? {}, trace);
  }

  return {
    onParse: ({ setParseFn }) =>
      setParseFn((source) => documents.parse(typeof source === 'string' ? source : source.body)),
    onValidate: ({ setValidationFn }) => setValidationFn((_, document) => documents.validate(document)),

    onExecute({ args: { contextValue }, executeFn, setExecuteFn, extendContext }) {
      const { session } = contextValue;
      const meter = new Meter(limits, session.earlier);
      extendContext({
        directory: directory.as(session.identified.caller, performance.now() + limits.runMilliseconds),
        meter,
      });
      setExecuteFn(async (args: ExecutionArgs) => {
        try {
          admit(args, session);
          return maskResult(await meter.watch<ExecutionResult>(() => executeFn(args)), session.trace);
        } catch (error) {
          return { errors: [maskTraced(error, session.trace)] };
        }
      });
    },

    onSubscribe({ args: { contextValue }, subscribeFn, setSubscribeFn, extendContext }) {
      const { session } = contextValue;
      extendContext({ directory: directory.as(session.identified.caller) });
      setSubscribeFn(async (args: ExecutionArgs) => {
        try {
          admit(args, session);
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
        } catch (error) {
          return { errors: [maskTraced(error, session.trace)] };
        }
      });
    },
  };
}
