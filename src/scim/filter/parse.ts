// The grammar of RFC 7644, section 3.4.2.2.

import { quote } from '../../model/errors.js';
import type { Limits } from '../../model/limits.js';
import { isStorable } from '../../model/text.js';
import { ScimError } from '../errors.js';
import type { Attribute } from '../schema/attribute.js';
import { type AttributePath, resolveAmong, showPath } from '../schema/paths.js';
import { booleanOf } from '../schema/values.js';

const OPERATORS = ['eq', 'ne', 'co', 'sw', 'ew', 'gt', 'ge', 'lt', 'le'] as const;

export type Operator = (typeof OPERATORS)[number];

export interface Comparison {
  readonly is: Operator;
  /** It ends in a simple attribute, whose type the value has. */
  readonly path: AttributePath;
  readonly value: string | boolean;
}

export type Filter =
  | Comparison
  | { readonly is: 'pr'; readonly path: AttributePath }
  /** With no parts, `or` never holds. */
  | { readonly is: 'and' | 'or'; readonly of: readonly Filter[] }
  | { readonly is: 'not'; readonly of: Filter }
  /** One entry of the list at `path` passes `of`, whose paths start from that entry. */
  | { readonly is: 'entry'; readonly path: AttributePath; readonly of: Filter };

export type Resolver = (name: string) => AttributePath | undefined;
export type FilterLimits = Pick<Limits, 'filterDepth' | 'filterConditions'>;

export const LONGEST_FILTER = 50_000;

/** A string, a bracket, or a word. A string without its end is a token too, so that none is scanned twice. */
const TOKEN = /"(?:[^"\\]|\\.?)*"?|[()[\]]|[^\s()[\]"]+/gs;
const NEVER: Filter = { is: 'or', of: [] };

/** With `lenient`, a test of an unknown attribute is false. A search of several resource types needs that. */
export function parseFilter(text: string, resolve: Resolver, limits: FilterLimits, lenient = false): Filter {
  if (text.length > LONGEST_FILTER) throw badFilter(`it has more than ${LONGEST_FILTER} characters`);
  return new Parser(text.match(TOKEN) ?? [], limits, lenient).whole(resolve);
}

class Parser {
  #at = 0;
  #conditions = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly limits: FilterLimits,
    private readonly lenient: boolean,
  ) {}

  whole(resolve: Resolver): Filter {
    const filter = this.#or(resolve, 0);
    if (this.#at < this.tokens.length) throw this.#expected('"and", "or" or the end');
    return filter;
  }

  #or(resolve: Resolver, depth: number): Filter {
    const { filterDepth } = this.limits;
    if (depth >= filterDepth) throw badFilter(`it may nest at most ${filterDepth} deep (the limit filterDepth)`);
    return this.#joined('or', () => this.#joined('and', () => this.#term(resolve, depth)));
  }

  #joined(is: 'and' | 'or', part: () => Filter): Filter {
    const of = [part()];
    while (this.#takes(is)) of.push(part());
    return of.length > 1 ? { is, of } : (of[0] as Filter);
  }

  #term(resolve: Resolver, depth: number): Filter {
    const isNegated = this.#takes('not');
    if (this.#takes('(')) {
      const of = this.#or(resolve, depth + 1);
      this.#require(')');
      return isNegated ? { is: 'not', of } : of;
    }
    if (isNegated) throw this.#expected('"("');

    const path = this.#path(resolve);
    if (!this.#takes('[')) return this.#test(path);
    const parts = path?.at(-1)?.subAttributes;
    if (path && !parts) throw badFilter(`${showPath(path)} has no parts, so it takes no brackets`);
    const inEntry: Resolver = (name) => resolveAmong(parts, name);
    const of = [this.#or(inEntry, depth + 1)];
    this.#require(']');
    // Entra writes `emails[type eq "work"].value eq "…"`, which the standard has only in the path of a patch.
    if (this.tokens[this.#at]?.startsWith('.')) of.push(this.#test(this.#path((name) => inEntry(name.slice(1)))));
    return path ? { is: 'entry', path, of: { is: 'and', of } } : NEVER;
  }

  #path(resolve: Resolver): AttributePath | undefined {
    const name = this.tokens[this.#at];
    if (name === undefined || /^[()[\]"]/.test(name)) throw this.#expected('the name of an attribute');
    this.#at++;
    const path = resolve(name);
    if (path?.length && path.at(-1)?.returned !== 'never') return path;
    if (this.lenient) return undefined;
    throw badFilter(`there is no attribute ${quote(name)} to filter by. /Schemas lists them`);
  }

  #test(path: AttributePath | undefined): Filter {
    const { filterConditions } = this.limits;
    if (++this.#conditions > filterConditions)
      throw badFilter(`it may hold at most ${filterConditions} conditions (the limit filterConditions)`);
    if (this.#takes('pr')) return path ? { is: 'pr', path } : NEVER;
    const is = OPERATORS.find((operator) => this.#takes(operator));
    if (!is) throw this.#expected(`one of pr, ${OPERATORS.join(', ')}`);
    const value = this.#value();
    if (!path) return NEVER;
    if (value !== null) return comparison(is, path, value);
    if (is !== 'eq' && is !== 'ne') throw badFilter(`${is} cannot compare with null`);
    return is === 'ne' ? { is: 'pr', path } : { is: 'not', of: { is: 'pr', path } };
  }

  #value(): unknown {
    const token = this.tokens[this.#at] ?? '';
    let value: unknown;
    try {
      value = JSON.parse(token.startsWith('"') ? token : token.toLowerCase());
    } catch {
      throw this.#expected('text in double quotes, true, false or null');
    }
    this.#at++;
    return value;
  }

  #takes(word: string): boolean {
    const isNext = this.tokens[this.#at]?.toLowerCase() === word;
    if (isNext) this.#at++;
    return isNext;
  }

  #require(bracket: string): void {
    if (!this.#takes(bracket)) throw this.#expected(`"${bracket}"`);
  }

  #expected(what: string): ScimError {
    const found = this.tokens[this.#at];
    return badFilter(`${what} should come ${found === undefined ? 'at its end' : `in place of ${quote(found)}`}`);
  }
}

function comparison(is: Operator, named: AttributePath, sent: unknown): Comparison {
  // `emails eq "…"` and `manager eq "…"` mean the part `value`.
  const path = [...named, ...(resolveAmong(named.at(-1)?.subAttributes, 'value') ?? [])];
  const { type } = path.at(-1) as Attribute;
  const cannot = (cause: string): ScimError => badFilter(`${showPath(path)} ${cause}`);
  if (type === 'complex') throw cannot('has parts. Name one of them');
  if (type === 'boolean') {
    const value = booleanOf(sent);
    if (value === undefined || (is !== 'eq' && is !== 'ne')) throw cannot('takes eq or ne, with true or false');
    return { is, path, value };
  }
  if (typeof sent !== 'string' || !isStorable(sent)) throw cannot('takes text in double quotes, without NUL');
  const isDate = /^\d{4}-\d\d-\d\d(?:T.*(?:Z|[+-]\d\d:?\d\d))?$/i.test(sent) && !Number.isNaN(Date.parse(sent));
  if (type === 'dateTime' && (!isDate || ['co', 'sw', 'ew'].includes(is)))
    throw cannot('is compared with a time and its zone, such as "2026-04-05T12:00:00Z"');
  return { is, path, value: sent };
}

function badFilter(cause: string): ScimError {
  return new ScimError('invalidFilter', `Cannot use this filter: ${cause}.`);
}
