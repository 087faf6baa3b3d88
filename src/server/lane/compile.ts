import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLAbstractType,
  type GraphQLField,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  GraphQLString,
  getArgumentValues,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
} from 'graphql';
import { collectFields, collectSubfields } from 'graphql/execution/collectFields.js';
import { unmetered, widthOf } from '../operations/meter.js';
import type { Variables } from '../operations/variables.js';
import type { Run } from './run.js';
import { joinAll, quoted, type Text } from './text.js';

/** Gives the JSON for a value. */
export type Writer = (value: unknown, run: Run) => Text;

type Field = GraphQLField<unknown, unknown>;

/** Thrown for a query that the lane will never answer. */
export class Unfit extends Error {}

const NO_ARGUMENTS = Object.freeze({});

/**
 * Turns a valid operation into functions that call its resolvers and write the JSON. They know only success: for anything
 * that would be an error they throw, and the ordinary executor starts over. A selection is compiled when a value of its
 * type first reaches it, so nested interfaces cost no more than the data that they meet.
 */
export class Compiler {
  readonly #fragments: Record<string, FragmentDefinitionNode> = Object.create(null);

  /** `switches` are the variables that `@skip` and `@include` use. */
  constructor(
    private readonly schema: GraphQLSchema,
    { definitions }: DocumentNode,
    private readonly operation: OperationDefinitionNode,
    private readonly switches: Variables,
    /** Hears how many fields are compiled. It may throw `Unfit`. */
    private readonly grow: (fields: number) => void,
  ) {
    for (const node of definitions) if (node.kind === Kind.FRAGMENT_DEFINITION) this.#fragments[node.name.value] = node;
  }

  root(): Writer {
    const { schema, operation } = this;
    const type = schema.getRootType(operation.operation) as GraphQLObjectType;
    const selected = collectFields(schema, this.#fragments, this.switches, type, operation.selectionSet);
    // Several writes would have to wait for each other.
    if (type === schema.getMutationType() && selected.size > 1) throw new Unfit();
    return this.#object(type, selected);
  }

  #object(type: GraphQLObjectType, selected: Map<string, readonly FieldNode[]>): Writer {
    this.grow(selected.size);
    if (type.isTypeOf) throw new Unfit();
    const keys = [...selected.keys()].map((key, index) => `${index === 0 ? '{' : ','}"${key}":`);
    const writers = [...selected.values()].map((nodes) => this.#field(type, nodes));
    if (writers.length === 0) return () => '{}';
    return (source, run) => {
      let text = '';
      for (let at = 0; at < writers.length; at++) {
        const part = (writers[at] as Writer)(source, run);
        text += keys[at];
        if (typeof part !== 'string')
          return joinAll([text, part], at + 1, writers.length, '}', (next) => [
            keys[next] as string,
            (writers[next] as Writer)(source, run),
          ]);
        text += part;
      }
      return `${text}}`;
    };
  }

  #field(parentType: GraphQLObjectType, fieldNodes: readonly FieldNode[]): Writer {
    const node = fieldNodes[0] as FieldNode;
    const fieldName = node.name.value;
    const typename = quoted(parentType.name);
    if (fieldName === '__typename') return () => typename;
    const field = parentType.getFields()[fieldName];
    // Introspection is rare, and a costly field must not run twice.
    if (!field || field.extensions.cost !== undefined) throw new Unfit();
    const { schema, operation } = this;
    const known = {
      fieldName,
      fieldNodes,
      parentType,
      returnType: field.type,
      schema,
      operation,
      fragments: this.#fragments,
    };
    // It lacks the path and the variables, which none of our resolvers reads.
    const info = known as GraphQLResolveInfo;
    const [resolve, argumentsOf, write] = [unmetered(field), argumentsFor(field, node), this.#value(field.type, info)];
    if (parentType === schema.getMutationType()) {
      return (source, run) => {
        const args = argumentsOf(run);
        run.write = new Promise((settle) => settle(resolve(source, args, run.context, info)));
        return run.write.then((outcome) => write(outcome, run));
      };
    }
    return (source, run) => {
      const value = resolve(source, argumentsOf(run), run.context, info);
      return value instanceof Promise ? value.then((found) => write(found, run)) : write(value, run);
    };
  }

  #value(type: GraphQLOutputType, info: GraphQLResolveInfo): Writer {
    const isRequired = isNonNullType(type);
    const own = isNonNullType(type) ? type.ofType : type;
    if (isLeafType(own)) return leaf(own, isRequired);
    const write = isListType(own) ? list(this.#value(own.ofType, info)) : this.#composite(own, info);
    return (value, run) => (value === null || value === undefined ? nothing(isRequired) : write(value, run));
  }

  #composite(type: GraphQLObjectType | GraphQLAbstractType, info: GraphQLResolveInfo): Writer {
    const widths = info.fieldNodes.map((node) => widthOf(node, info));
    const values = widths.reduce((sum, { fields }) => sum + fields, 0);
    const keyLength = widths.reduce((sum, width) => sum + width.keyLength, 0);
    const byType = new Map<unknown, Writer>();
    const only = isObjectType(type) ? type.name : undefined;
    return (value, run) => {
      if (value instanceof Error) throw value;
      run.spend(values, keyLength);
      const name =
        only ?? (type as GraphQLAbstractType).resolveType?.(value, run.context, info, type as GraphQLAbstractType);
      let write = byType.get(name);
      if (!write) {
        write = this.#selection(type, name, info.fieldNodes);
        byType.set(name, write);
      }
      return write(value, run);
    };
  }

  #selection(declared: GraphQLObjectType | GraphQLAbstractType, name: unknown, nodes: readonly FieldNode[]): Writer {
    const { schema } = this;
    const type = typeof name === 'string' ? schema.getType(name) : undefined;
    if (!isObjectType(type) || !(isObjectType(declared) || schema.isSubType(declared, type))) throw new Unfit();
    return this.#object(type, collectSubfields(schema, this.#fragments, this.switches, type, nodes));
  }
}

/** graphql-js works them out, once for each request however many objects have the field. */
function argumentsFor(field: Field, node: FieldNode): (run: Run) => object {
  if (field.args.length === 0) return () => NO_ARGUMENTS;
  if (!node.arguments?.length) {
    const defaults = getArgumentValues(field, node);
    return () => defaults;
  }
  const make = (variables: Variables): object => getArgumentValues(field, node, variables);
  return (run) => run.once(make);
}

function nothing(isRequired: boolean): string {
  if (isRequired) throw new Error('A field that needs a value has none.');
  return 'null';
}

function leaf(type: GraphQLLeafType, isRequired: boolean): Writer {
  const isString = type === GraphQLString;
  return (value, run) => {
    if (value === null || value === undefined) return nothing(isRequired);
    const shown = isString && typeof value === 'string' ? value : type.serialize(value);
    if (typeof shown !== 'string') return shown === null || shown === undefined ? nothing(true) : JSON.stringify(shown);
    run.spend(0, shown.length);
    return quoted(shown);
  };
}

function list(write: Writer): Writer {
  const item = (value: unknown, run: Run): Text =>
    value instanceof Promise ? value.then((found) => write(found, run)) : write(value, run);
  return (values, run) => {
    if (!Array.isArray(values)) throw new Error('A list is no array.');
    run.spend(values.length, 0);
    let text = '[';
    for (let at = 0; at < values.length; at++) {
      const part = item(values[at], run);
      if (at > 0) text += ',';
      if (typeof part !== 'string')
        return joinAll([text, part], at + 1, values.length, ']', (next) => [',', item(values[next], run)]);
      text += part;
    }
    return `${text}]`;
  };
}
