import { LRUCache } from 'lru-cache';
import type { Condition, TextTest } from '../../../model/query/condition.js';
import type { Search } from '../../../model/query/search.js';
import type { Place, Query, Selection } from '../../repository.js';
import type { Dialect, Sql } from '../dialect.js';
import type { Plan } from './selections.js';

type Parameter = (values: readonly unknown[]) => unknown;

interface Template {
  readonly text: string;
  readonly parameters: readonly Parameter[];
}

/** No text from a caller holds a NUL. `listed` writes it as JSON. */
const BLANK = /^(.*)\0(\d+)$|^\["\\u0000(\d+)"\]$/;
const CACHED_CHARACTERS = 2_000_000;

/** Building a statement takes far longer than running it. So it is built once for each shape, with blanks for values. */
export class Templates<Asked extends Selection> {
  readonly #caches = new WeakMap<Dialect, LRUCache<string, Template>>();

  constructor(private readonly build: (asked: Asked, plan: Plan) => Sql) {}

  statementFor(
    asked: Asked,
    { dialect, anchors, hasSingleAnchors, candidates }: Plan,
  ): [text: string, parameters: unknown[]] {
    const blanks = new Blanks();
    const shape = blanks.query(asked);
    const plan = { anchors: blanks.list(anchors), hasSingleAnchors, candidates: candidates && blanks.list(candidates) };
    const cache = this.#caches.get(dialect) ?? this.#newCache(dialect);
    const key = JSON.stringify([shape, plan]);
    let template = cache.get(key);
    if (!template) {
      const { sql: text, parameters } = this.build(shape, { ...plan, dialect }).compile(dialect.builder);
      template = { text, parameters: parameters.map(parameterOf) };
      cache.set(key, template, { size: key.length + text.length + 100 * parameters.length });
    }
    return [template.text, template.parameters.map((parameter) => parameter(blanks.values))];
  }

  #newCache(dialect: Dialect): LRUCache<string, Template> {
    const cache = new LRUCache<string, Template>({ maxSize: CACHED_CHARACTERS });
    this.#caches.set(dialect, cache);
    return cache;
  }
}

function parameterOf(built: unknown): Parameter {
  const [, prefix, single, list] = (typeof built === 'string' && BLANK.exec(built)) || [];
  const index = Number(single ?? list);
  if (list !== undefined) return (values) => JSON.stringify(values[index]);
  if (single === undefined) return () => built;
  return prefix === '' ? (values) => values[index] : (values) => `${prefix}${values[index]}`;
}

/** Takes the values out of a query. A blank passes for the value that it stands for: statements only hand it on. */
class Blanks {
  readonly values: unknown[] = [];

  query<Asked extends Selection>(asked: Asked): Asked {
    const { scope, type, where, search, order, after, before, backward, offset, limit }: Partial<Query> = asked;
    return {
      scope,
      type,
      order,
      backward,
      offset,
      limit,
      where: where && this.#condition(where),
      search: search && this.#search(search),
      after: after && this.#place(after),
      before: before && this.#place(before),
    } as Selection as Asked;
  }

  list<Element>(list: readonly Element[]): readonly Element[] {
    return [this.#blank(list) as Element];
  }

  #blank<Value>(value: Value): Value {
    return `\0${this.values.push(value) - 1}` as Value;
  }

  #place({ text, number }: Place): Place {
    return { text: this.#blank(text), number: this.#blank(number) };
  }

  #search(search: Search): Search {
    return typeof search === 'string'
      ? this.#blank(search)
      : { is: search.is, of: search.of.map((part) => this.#search(part)) };
  }

  #tests(tests: readonly TextTest[]): TextTest[] {
    return tests.map(({ op, operand, folded }) => {
      return {
        op,
        folded,
        operand: typeof operand === 'object' ? this.list(operand) : this.#blank(operand),
      } as TextTest;
    });
  }

  #condition(condition: Condition): Condition {
    switch (condition.is) {
      case 'all':
      case 'any':
        return { is: condition.is, of: condition.of.map((part) => this.#condition(part)) };
      case 'not':
        return { is: 'not', of: this.#condition(condition.of) };
      case 'text':
      case 'element':
        return { ...condition, tests: this.#tests(condition.tests) };
      case 'attribute':
        return { is: 'attribute', key: this.#blank(condition.key), tests: this.#tests(condition.tests) };
      case 'linked':
        return { is: 'linked', collections: this.list(condition.collections) };
      default:
        return { ...condition, where: this.#condition(condition.where) };
    }
  }
}
