import {
  coerceInputValue,
  type GraphQLArgument,
  GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLNonNull,
  type GraphQLObjectType,
  type GraphQLSchema,
  parseType,
  typeFromAST,
} from 'graphql';
import { Mismatch, sizeOf } from '../graphql/schema/input-size.js';
import { printable, RolebookError } from '../model/errors.js';
import { type Limits, limitExceeded } from '../model/limits.js';
import { badInput, isRecord } from './options.js';

/**
 * Holds a caller's values to the schema's own input types, as the server does with variables. What it returns is a copy,
 * with defaults filled in. `Shape` is the directory's type for that input.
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

  /** `options` are some of the arguments of a field of `Query`. */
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
    const data = this.#asData(value, argument, 0);
    try {
      sizeOf(data, type);
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      const step = /^\.steps\[(\d+)/.exec(error.path)?.[1];
      const message = `Cannot use ${argument}${error.path}: ${error.fault}.`;
      throw new RolebookError('BAD_USER_INPUT', message, step === undefined ? {} : { step: Number(step) });
    }
    return coerceInputValue(data, type) as Shape;
  }

  /** As JSON would bring it: an undefined field is left out. It refuses an object that JSON would empty. */
  #asData(value: unknown, at: string, depth: number): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const { nesting } = this.limits;
    if (depth >= nesting) throw limitExceeded('nesting', `An input may nest at most ${nesting} deep`);
    if (Array.isArray(value))
      return Array.from(value, (each, index) => this.#asData(each, `${at}[${index}]`, depth + 1));
    if (!isPlain(value)) throw badInput(`Cannot use ${printable(at)}: give plain data, not an instance of a class.`);
    const fields: Record<string, unknown> = Object.create(null);
    for (const [name, each] of Object.entries(value))
      if (each !== undefined) fields[name] = this.#asData(each, `${at}.${name}`, depth + 1);
    return fields;
  }
}

function argumentsOf(root: GraphQLObjectType | null | undefined, field: string): readonly GraphQLArgument[] {
  return root?.getFields()[field]?.args ?? [];
}

/** An instance of a class may keep its fields in getters, which would be missed. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return isRecord(value) && (prototype === null || Object.getPrototypeOf(prototype) === null);
}
