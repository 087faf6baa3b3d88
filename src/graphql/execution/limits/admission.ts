import { type DocumentNode, type GraphQLSchema, Kind, type OperationDefinitionNode } from 'graphql';
import type { Trace } from '../../../gate/monitor.js';
import { getOrAdd } from '../../../model/get-or-add.js';
import { type Limits, limitExceeded } from '../../../model/limits.js';
import { requestError } from '../errors.js';
import { type CoercedVariables, type Variables, variablesCoercer } from '../variables.js';
import { costOf } from './cost.js';
import { evaluate, type Formula } from './formula.js';

interface OperationAnalysis {
  readonly coerce: (sent: Variables) => CoercedVariables;
  readonly cost: Formula;
  readonly fields: readonly string[];
}

/** The last check before a valid operation runs. It works out each operation's cost once. */
export class AdmissionControl {
  readonly #analyses = new WeakMap<OperationDefinitionNode, OperationAnalysis>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {}

  /** Returns the coerced variables. Throws unless they fit their types, and the cost is within the limit. */
  check(document: DocumentNode, operation: OperationDefinitionNode, sent: Variables, trace: Trace): Variables {
    const { schema, limits } = this;
    const analysis = getOrAdd(this.#analyses, operation, () => ({
      coerce: variablesCoercer(schema, operation),
      cost: costOf(schema, document, operation),
      fields: rootFields(operation),
    }));
    trace.operation = operation.operation;
    trace.fields = analysis.fields;
    const coerced = analysis.coerce(sent);
    const cost = evaluate(analysis.cost, coerced);
    if (cost <= limits.cost) return coerced.variables;
    const rule = `An operation may cost at most ${limits.cost}, and this one costs ${cost < 1e15 ? cost : 'far more'}`;
    throw requestError(limitExceeded('cost', rule, 'Give each nested list a smaller "first", or ask for fewer fields'));
  }
}

/** Field names come from the schema, so they are safe to log. An operation's name and aliases are the caller's text. */
function rootFields({ selectionSet }: OperationDefinitionNode): string[] {
  return [...new Set(selectionSet.selections.flatMap((node) => (node.kind === Kind.FIELD ? node.name.value : [])))];
}
