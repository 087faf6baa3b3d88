import {
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLSchema,
  getOperationAST,
  Kind,
  type OperationDefinitionNode,
} from 'graphql';
import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Directory } from '../../directory/directory.js';
import { limitExceeded } from '../../model/limits.js';
import { requestError } from '../refusal.js';
import type { Session, SessionContext } from '../session.js';
import { guardStream } from '../streams/guard-stream.js';
import type { Streams } from '../streams/streams.js';
import { type Amount, evaluate } from './amount.js';
import { costOf } from './cost.js';
import { Documents } from './documents.js';
import { installMeter, Meter } from './meter.js';
import { checkVariables } from './variables.js';

interface Plan {
  readonly cost: Amount;
  readonly fields: readonly string[];
}

/** Parses, checks and runs operations for the caller in the context's `session`, whichever transport brought them. */
export function useOperations(schema: GraphQLSchema, directory: Directory, streams: Streams): Plugin<SessionContext> {
  const { limits } = directory;
  const documents = new Documents(schema, limits);
  const plans = new WeakMap<OperationDefinitionNode, Plan>();
  installMeter(schema);

  /** Throws unless the variables fit, and the cost is within the limit. */
  function admit({ document, operationName, variableValues }: ExecutionArgs, { trace }: Session): void {
    // Both transports have refused a request that names no operation.
    const operation = getOperationAST(document, operationName) as OperationDefinitionNode;
    const plan = plans.get(operation) ?? { cost: costOf(schema, document, operation), fields: rootFields(operation) };
    plans.set(operation, plan);
    trace.describe(operation.operation, plan.fields);
    const variables = variableValues ?? {};
    const cost = evaluate(plan.cost, { variables, sizes: checkVariables(schema, operation, variables) });
    if (cost <= limits.cost) return;
    const rule = `An operation may cost at most ${limits.cost}, and this one costs ${cost < 1e15 ? cost : 'far more'}`;
    throw requestError(limitExceeded('cost', rule, 'Give each nested list a smaller "first", or ask for fewer fields'));
  }

  return {
    onParse: ({ setParseFn }) =>
      setParseFn((source) => documents.parse(typeof source === 'string' ? source : source.body)),
    onValidate: ({ setValidationFn }) => setValidationFn((_, document) => documents.validate(document)),

    onExecute({ args: { contextValue }, executeFn, setExecuteFn, extendContext }) {
      const { session } = contextValue;
      const meter = new Meter(limits);
      extendContext({
        directory: directory.as(session.visitor.caller, performance.now() + limits.runMilliseconds),
        meter,
      });
      setExecuteFn(async (args: ExecutionArgs) => {
        try {
          admit(args, session);
          return session.trace.maskResult(await meter.watch<ExecutionResult>(() => executeFn(args)));
        } catch (error) {
          return { errors: [session.trace.mask(error)] };
        }
      });
    },

    onSubscribe({ args: { contextValue }, subscribeFn, setSubscribeFn, extendContext }) {
      const { session } = contextValue;
      extendContext({ directory: directory.as(session.visitor.caller) });
      setSubscribeFn(async (args: ExecutionArgs) => {
        try {
          admit(args, session);
          const results = await subscribeFn(args);
          if (!isAsyncIterable<ExecutionResult>(results)) return session.trace.maskResult(results);
          const source = results[Symbol.asyncIterator]();
          // Each event has the limits of one query.
          function next(): Promise<IteratorResult<ExecutionResult>> {
            const meter = new Meter(limits);
            Object.assign(args.contextValue as object, { meter });
            return meter.watch(() => source.next());
          }
          return guardStream({ next, return: source.return?.bind(source) }, session, streams);
        } catch (error) {
          return { errors: [session.trace.mask(error)] };
        }
      });
    },
  };
}

/** These are the schema's own names, so a log may have them. An operation's name and aliases are the caller's text. */
function rootFields({ selectionSet }: OperationDefinitionNode): string[] {
  return [...new Set(selectionSet.selections.flatMap((node) => (node.kind === Kind.FIELD ? node.name.value : [])))];
}
