import { type FieldNode, type GraphQLField, getArgumentValues, isNonNullType, Kind } from 'graphql';
import type { Variables } from '../execution/variables.js';
import type { LaneRun } from './run.js';

/**
 * Makes a function that returns a field's arguments. Constants are coerced once, and lists and objects once for each
 * request. A plain variable is already coerced, so it is only copied.
 */
export function argumentsFor(field: GraphQLField<unknown, unknown>, node: FieldNode): (run: LaneRun) => object {
  const given = node.arguments ?? [];
  if (given.some(({ value }) => value.kind === Kind.OBJECT || value.kind === Kind.LIST)) {
    const make = (variables: Variables): object => getArgumentValues(field, node, variables);
    return (run) => run.once(make);
  }
  const variable = field.args.flatMap((argument) => {
    const value = given.find(({ name }) => name.value === argument.name)?.value;
    if (value?.kind !== Kind.VARIABLE) return [];
    return { argument, from: value.name.value, isRequired: isNonNullType(argument.type) };
  });
  const args = field.args.filter((own) => !variable.some(({ argument }) => argument === own));
  const fixed = { ...getArgumentValues({ ...field, args }, node) };
  if (variable.length === 0) return () => fixed;
  return ({ variables }) => {
    const values: Record<string, unknown> = Object.assign({}, fixed);
    for (const { argument, from, isRequired } of variable) {
      const value = variables[from] === undefined ? argument.defaultValue : variables[from];
      if (isRequired && (value === undefined || value === null)) throw new Error('An argument that is needed is null.');
      if (value !== undefined) values[argument.name] = value;
    }
    return values;
  };
}
