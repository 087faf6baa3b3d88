import {
  type GraphQLInputType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  typeFromAST,
  valueFromAST,
} from 'graphql';
import { InputCoercer, TypeMismatch } from '../schema/coerce-input.js';
import { requestError } from './errors.js';

export type Variables = Readonly<Record<string, unknown>>;

export interface CoercedVariables {
  readonly variables: Variables;
  /** The number of values in each variable that was sent. */
  readonly sizes: ReadonlyMap<string, number>;
}

/** Makes a function that coerces an operation's variables, and throws for the first that does not fit its type. */
export function variablesCoercer(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
): (sent: Variables) => CoercedVariables {
  const definitions = variableDefinitions.map((node) => {
    // Validation has checked that it is an input type.
    const type = typeFromAST(schema, node.type) as GraphQLInputType;
    return { node, name: node.variable.name.value, type, defaultValue: valueFromAST(node.defaultValue, type) };
  });
  return (sent) => {
    const variables: Record<string, unknown> = Object.create(null);
    const sizes = new Map<string, number>();
    for (const { node, name, type, defaultValue } of definitions) {
      const value = Object.hasOwn(sent, name) ? sent[name] : undefined;
      if (value === undefined && node.defaultValue) variables[name] = defaultValue;
      else {
        const coercer = new InputCoercer();
        try {
          const coerced = coercer.coerce(value, type);
          if (value !== undefined) variables[name] = coerced;
        } catch (error) {
          if (!(error instanceof TypeMismatch)) throw error;
          const message = `Variable "$${name}" is invalid${error.path && ` at "${name}${error.path}"`}: ${error.fault}.`;
          throw requestError({ code: 'BAD_USER_INPUT', message }, [node]);
        }
        sizes.set(name, coercer.size);
      }
    }
    return { variables, sizes };
  };
}
