import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isIntrospectionType,
  isListType,
  isUnionType,
  Kind,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  type ValueNode,
  valueFromASTUntyped,
} from 'graphql';
import { getOrAdd } from '../../../model/get-or-add.js';
import { limits } from '../../../model/limits.js';
import { TEXT_PER_VALUE } from '../../schema/coerce-input.js';
import type { Variables } from '../variables.js';
import { type Formula, memoized, product, sum } from './formula.js';

/** The length assumed for a list that no argument bounds, such as `emails`. The meter limits its real length. */
const USUAL_LENGTH = 3;
/** A long alias has a cost, because it is repeated in every object of the result. */
const KEY_LENGTH_PER_VALUE = 32;
const META_FIELDS = [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef];

/** A selection's cost. `each` is paid for every item of its lists, whose length only the parent field knows. */
interface Cost {
  readonly once: Formula;
  readonly each: Formula;
}

/** Estimates how many values a valid operation takes and returns, in time linear in the document. */
export function costOf(schema: GraphQLSchema, document: DocumentNode, operation: OperationDefinitionNode): Formula {
  const root = schema.getRootType(operation.operation);
  return root
    ? total(new CostEstimator(schema, document, operation).of(operation.selectionSet, root), USUAL_LENGTH)
    : 0;
}

function total({ once, each }: Cost, length: Formula): Formula {
  return sum([once, product(length, each)]);
}

class CostEstimator {
  readonly #fragments = new Map<string, FragmentDefinitionNode>();
  readonly #fragmentCosts = new Map<string, Cost>();
  readonly #defaultSizes = new Map<string, number>();
  #fieldCounts: number[] | undefined;

  constructor(
    private readonly schema: GraphQLSchema,
    { definitions }: DocumentNode,
    { variableDefinitions = [] }: OperationDefinitionNode,
  ) {
    for (const node of definitions)
      if (node.kind === Kind.FRAGMENT_DEFINITION) this.#fragments.set(node.name.value, node);
    // A default holds no variables, so its size is a plain number.
    for (const { variable, defaultValue } of variableDefinitions)
      if (defaultValue) this.#defaultSizes.set(variable.name.value, Number(this.#sizeOf(defaultValue)));
  }

  of({ selections }: SelectionSetNode, type: GraphQLCompositeType): Cost {
    const costs = selections.map((selection) => this.#ofSelection(selection, type));
    return { once: sum(costs.map(({ once }) => once)), each: sum(costs.map(({ each }) => each)) };
  }

  #ofSelection(node: SelectionNode, type: GraphQLCompositeType): Cost {
    if (node.kind === Kind.FIELD) return this.#ofField(node, type);
    if (node.kind === Kind.INLINE_FRAGMENT)
      return this.of(node.selectionSet, node.typeCondition ? this.#type(node.typeCondition.name.value) : type);
    return getOrAdd(this.#fragmentCosts, node.name.value, (name) => {
      const { selectionSet, typeCondition } = this.#fragments.get(name) as FragmentDefinitionNode;
      const { once, each } = this.of(selectionSet, this.#type(typeCondition.name.value));
      return { once: memoized(once), each: memoized(each) };
    });
  }

  #ofField(node: FieldNode, parent: GraphQLCompositeType): Cost {
    const own = isUnionType(parent) ? undefined : parent.getFields()[node.name.value];
    const field = (own ?? META_FIELDS.find(({ name }) => name === node.name.value)) as GraphQLField<unknown, unknown>;
    // The meter does not see introspection, so its estimate is all that bounds it.
    const weight = isIntrospectionType(parent) ? 2 : Number(field.extensions.cost ?? 1);
    const keyCost = Math.floor((node.alias?.value.length ?? 0) / KEY_LENGTH_PER_VALUE);
    const once = sum([weight, keyCost, ...(node.arguments ?? []).map(({ value }) => this.#sizeOf(value))]);
    if (!node.selectionSet) return { once, each: 0 };

    const selection = this.of(node.selectionSet, getNamedType(field.type) as GraphQLCompositeType);
    const item = total(selection, this.#lengthBelow(node, field));
    if (!isListType(getNullableType(field.type))) return { once: sum([once, item]), each: 0 };
    // A list that answers a list of keys, such as `ids` or `representations`, is as long as that.
    const keys = field.args.find(({ type }) => isListType(getNullableType(type)));
    if (!keys) return { once, each: sum([1, item]) };
    const length = this.#fromArguments(node, [keys.name], ([given]) => (Array.isArray(given) ? given.length : 1));
    return { once: sum([once, product(length, sum([1, item]))]), each: 0 };
  }

  /** The expected length of the lists that a field's selection holds. */
  #lengthBelow(node: FieldNode, field: GraphQLField<unknown, unknown>): Formula {
    if (field.args.some(({ name }) => name === 'first')) return this.#fromArguments(node, ['first', 'last'], pageSize);
    const { name } = getNamedType(field.type);
    if (name !== '__Schema' && name !== '__Type') return USUAL_LENGTH;
    this.#fieldCounts ??= Object.values(this.schema.getTypeMap()).map((type) =>
      'getFields' in type ? Object.keys(type.getFields()).length : 0,
    );
    const counts = this.#fieldCounts;
    if (name === '__Schema') return counts.length;
    if (field.name !== 'types') return Math.max(...counts);
    return Math.ceil(counts.reduce((left, right) => left + right) / counts.length);
  }

  #fromArguments(field: FieldNode, names: readonly string[], measure: (values: unknown[]) => number): Formula {
    const nodes = names.map((name) => field.arguments?.find((argument) => argument.name.value === name)?.value);
    const measured = (variables?: Variables): number =>
      measure(nodes.map((node) => node && valueFromASTUntyped(node, variables)));
    return nodes.some((node) => node?.kind === Kind.VARIABLE) ? ({ variables }) => measured(variables) : measured();
  }

  /** The extra cost of a large argument, paid each time that its field runs. A single small value adds nothing. */
  #sizeOf(node: ValueNode): Formula {
    if (node.kind === Kind.LIST) return sum([node.values.length, ...node.values.map((item) => this.#sizeOf(item))]);
    if (node.kind === Kind.OBJECT)
      return sum([node.fields.length, ...node.fields.map(({ value }) => this.#sizeOf(value))]);
    if (node.kind === Kind.STRING) return Math.floor(node.value.length / TEXT_PER_VALUE);
    if (node.kind !== Kind.VARIABLE) return 0;
    const name = node.name.value;
    const defaultSize = this.#defaultSizes.get(name) ?? 0;
    return ({ sizes }) => Math.max(0, (sizes.get(name) ?? defaultSize + 1) - 1);
  }

  #type(name: string): GraphQLCompositeType {
    return this.schema.getType(name) as GraphQLCompositeType;
  }
}

function pageSize(values: unknown[]): number {
  const sizes = values.filter((value) => typeof value === 'number');
  return sizes.length === 0 ? limits.defaultPageSize : Math.max(0, Math.min(...sizes));
}
