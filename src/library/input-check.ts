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
import { RolebookError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';

/**
 * Checks a caller's values against the schema's input types, as the server does with variables. Each method returns a
 * copy with defaults filled in, and `Shape` is the TypeScript type of that copy.
 */
export class InputCheck {
  readonly #types = new Map<string, GraphQLInputType>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {}

  ofMutation<Shape>(mutation: string, input: unknown): Shape {
    const [{ type }] = argumentsOf(this.schema.getMutationType(), mutation) as [GraphQLArgument];
    return this.#check('input', input, type);
  }

  /** Checks `options` as the arguments of a field of `Query`, of which only `names` are allowed. */
  ofQuery<Shape>(field: string, names: readonly string[], options: unknown): Shape {
    const type = this.#type(field, () => {
      const taken = argumentsOf(this.schema.getQueryType(), field).filter(({ name }) => names.includes(name));
      const fields = Object.fromEntries(taken.map(({ name, type, defaultValue }) => [name, { type, defaultValue }]));
      return new GraphQLNonNull(new GraphQLInputObjectType({ name: field, fields }));
    });
    return this.#check('options', options, type);
  }

  /** `type` is written as in GraphQL, such as `ItemRef!`. */
  of<Shape>(argument: string, type: string, value: unknown): Shape {
    const found = this.#type(type, () => typeFromAST(this.schema, parseType(type)) as GraphQLInputType);
    return this.#check(argument, value, found);
  }

  #type(key: string, make: () => GraphQLInputType): GraphQLInputType {
    const type = this.#types.get(key) ?? make();
    this.#types.set(key, type);
    return type;
  }

  #check<Shape>(argument: string, value: unknown, type: GraphQLInputType): Shape {
    try {
      return new InputCoercer(this.limits.nesting).coerce(value, type) as Shape;
    } catch (error) {
      if (!(error instanceof TypeMismatch)) throw error;
      const step = /^\.steps\[(\d+)/.exec(error.path)?.[1];
      const message = `Cannot use ${argument}${error.path}: ${error.fault}.`;
      throw new RolebookError('BAD_USER_INPUT', message, step === undefined ? {} : { step: Number(step) });
    }
  }
}

function argumentsOf(root: GraphQLObjectType | null | undefined, field: string): readonly GraphQLArgument[] {
  return root?.getFields()[field]?.args ?? [];
}
