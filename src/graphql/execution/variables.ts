import { type GraphQLInputType, type GraphQLSchema, type OperationDefinitionNode, typeFromAST } from 'graphql';
import { reason, requestError } from '../../gate/refusal.js';
import { Mismatch, sizeOf } from '../schema/input-size.js';

export type Variables = Readonly<Record<string, unknown>>;

/**
 * Throws for the first variable that does not fit its type, and else gives the size of each in values. It goes before
 * the executor's coercion, whose errors print what was sent: passwords, or fifty copies of a large file.
 */
export function checkVariables(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Variables,
): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const definition of variableDefinitions) {
    const name = definition.variable.name.value;
    const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (value === undefined && definition.defaultValue) continue;
    try {
      // Validation has checked that it is an input type.
      sizes.set(name, sizeOf(value, typeFromAST(schema, definition.type) as GraphQLInputType));
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      const message = `Variable "$${name}" is invalid${error.path && ` at "${name}${error.path}"`}: ${error.fault}.`;
      throw requestError(reason('BAD_USER_INPUT', message), [definition]);
    }
  }
  return sizes;
}
