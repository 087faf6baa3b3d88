import {
  type GraphQLInputField,
  GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLSchema,
  type OperationDefinitionNode,
  typeFromAST,
  valueFromAST,
} from 'graphql';
import type { Variables } from '../execution/variables.js';

const defaults = new WeakMap<GraphQLInputObjectType, readonly GraphQLInputField[]>();

/** For variables that `checkVariables` has passed. graphql-js would visit each of a filter's thirty fields for the one given. */
export function coercer(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
): (sent: Variables) => Variables {
  const definitions = variableDefinitions.map(({ variable, type: node, defaultValue }) => {
    const type = typeFromAST(schema, node) as GraphQLInputType;
    return { name: variable.name.value, type, standard: valueFromAST(defaultValue, type) };
  });
  return (sent) => {
    const coerced: Record<string, unknown> = Object.create(null);
    for (const { name, type, standard } of definitions) {
      const value = Object.hasOwn(sent, name) ? coerce(sent[name], type) : standard;
      if (value !== undefined) coerced[name] = value;
    }
    return coerced;
  };
}

function coerce(value: unknown, type: GraphQLInputType): unknown {
  if (value === null) return null;
  if (type instanceof GraphQLNonNull) return coerce(value, type.ofType);
  if (type instanceof GraphQLList)
    return (Array.isArray(value) ? value : [value]).map((item) => coerce(item, type.ofType));
  if (!(type instanceof GraphQLInputObjectType)) return type.parseValue(value);
  const fields = type.getFields();
  const coerced: Record<string, unknown> = {};
  for (const { name, defaultValue } of withDefaults(type)) coerced[name] = defaultValue;
  for (const name in value as Variables)
    coerced[name] = coerce((value as Variables)[name], (fields[name] as GraphQLInputField).type);
  return coerced;
}

function withDefaults(type: GraphQLInputObjectType): readonly GraphQLInputField[] {
  let fields = defaults.get(type);
  if (!fields) {
    fields = Object.values(type.getFields()).filter(({ defaultValue }) => defaultValue !== undefined);
    defaults.set(type, fields);
  }
  return fields;
}
