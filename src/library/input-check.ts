import {
  type GraphQLArgument,
  GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLNonNull,
  type GraphQLObjectType,
  type GraphQLSchema,
  parseType,
  typeFromAST,
} from 'graphql';
import { InputCoercer, TypeMismatch } from '../graphql/schema/coerce-input.js';
import { hasRenamedInputs, toInternalNames, withInternalName } from '../graphql/schema/names/internal-names.js';
import { RolebookError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { unmarked } from '../model/own-types/own-mark.js';

/**
 * Checks a caller's values against the schema's input types, as the server does with variables. Each method returns a
 * copy with defaults filled in, and `Shape` is the TypeScript type of that copy.
 */
export class InputCheck {
  readonly #types = new Map<string, GraphQLInputType>();
  readonly #renames: boolean;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {
    this.#renames = hasRenamedInputs(schema);
  }

  ofMutation<Shape>(mutation: string, input: unknown): Shape {
    const type = this.#type(
      `Mutation.${mutation}`,
      () => (argumentsOf(this.schema.getMutationType(), mutation)[0] as GraphQLArgument).type,
    );
    return this.#check('input', input, type);
  }

  /** Checks `options` as the arguments of a field of `Query`, of which only `names` are allowed. */
  ofQuery<Shape>(field: string, names: readonly string[], options: unknown): Shape {
    const type = this.#type(field, () => {
      const taken = argumentsOf(this.schema.getQueryType(), field).filter(({ name }) => names.includes(name));
      const fields = Object.fromEntries(taken.map(({ name, type, defaultValue }) => [name, { type, defaultValue }]));
      return new GraphQLNonNull(new GraphQLInputObjectType({ name: unmarked(field), fields }));
    });
    return this.#check('options', options, type);
  }

  /** `type` is written as in GraphQL, such as `ItemRef!`. */
  of<Shape>(argument: string, type: string, value: unknown): Shape {
    const found = this.#type(type, () => {
      const named = type.replace(/\w+/, (name) => withInternalName(this.schema.getTypeMap(), name)?.name ?? name);
      return typeFromAST(this.schema, parseType(named)) as GraphQLInputType;
    });
    return this.#check(argument, value, found);
  }

  #type(key: string, make: () => GraphQLInputType): GraphQLInputType {
    const type = this.#types.get(key) ?? make();
    this.#types.set(key, type);
    return type;
  }

  #check<Shape>(argument: string, value: unknown, type: GraphQLInputType): Shape {
    try {
      const coerced = new InputCoercer(this.limits.nesting).coerce(value, type);
      return (this.#renames ? toInternalNames(coerced, type) : coerced) as Shape;
    } catch (error) {
      if (!(error instanceof TypeMismatch)) throw error;
      const step = /^\.steps\[(\d+)/.exec(error.path)?.[1];
      const message = `Cannot use ${argument}${error.path}: ${error.fault}.`;
      throw new RolebookError('BAD_USER_INPUT', message, step === undefined ? {} : { step: Number(step) });
    }
  }
}

function argumentsOf(root: GraphQLObjectType | null | undefined, field: string): readonly GraphQLArgument[] {
  return withInternalName(root?.getFields() ?? {}, field)?.args ?? [];
}
