import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases';
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  Lexer,
  parse,
  Source,
  specifiedRules,
  TokenKind,
  type ValidationRule,
  validate,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { tooDeep } from '../../gate/json-limits.js';
import { type Limits, limitExceeded } from '../../model/limits.js';
import { requestError } from './errors.js';

const CACHE_BYTES = 16 * 2 ** 20;
const TOKEN_BYTES = 400;
/** Finding an error's line takes a pass over the text, so errors in documents larger than this have no locations. */
const MOST_WITH_LOCATIONS = { length: 50_000, lines: 2000 };
const OPENERS: readonly TokenKind[] = [TokenKind.BRACE_L, TokenKind.BRACKET_L];
const CLOSERS: readonly TokenKind[] = [TokenKind.BRACE_R, TokenKind.BRACKET_R];

/** Parses and validates documents within the limits, and remembers the recent ones. */
export class DocumentCache {
  readonly #parsed = new LRUCache<string, DocumentNode>({ maxSize: CACHE_BYTES });
  readonly #valid = new WeakSet<DocumentNode>();
  readonly #limitRules: readonly ValidationRule[];

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {
    const refuse = (limit: 'depth' | 'aliases', rule: string) => (): never => {
      throw requestError(limitExceeded(limit, rule));
    };
    this.#limitRules = [
      maxDepthRule({
        n: limits.depth,
        ignoreIntrospection: false,
        flattenFragments: true,
        onReject: [refuse('depth', `Fields may nest at most ${limits.depth} deep`)],
      }),
      maxAliasesRule({
        n: limits.aliases,
        allowList: [],
        onReject: [refuse('aliases', `An operation may have at most ${limits.aliases} aliases`)],
      }),
    ];
  }

  /** Throws a GraphQL error. */
  parse(text: string): DocumentNode {
    if (text.length > this.limits.documentLength) {
      const rule = `A document may have at most ${this.limits.documentLength} characters`;
      throw requestError(limitExceeded('documentLength', rule, 'Send long values as variables'));
    }
    const known = this.#parsed.get(text);
    if (known) return known;
    try {
      const { tokens, lines } = this.#measure(text);
      const document = parse(text, {
        noLocation: text.length > MOST_WITH_LOCATIONS.length || lines > MOST_WITH_LOCATIONS.lines,
      });
      this.#parsed.set(text, document, { size: 4 * text.length + TOKEN_BYTES * tokens });
      return document;
    } catch (error) {
      if (!(error instanceof GraphQLError) || error.extensions.code) throw error;
      const { extensions } = requestError({ code: 'GRAPHQL_PARSE_FAILED', message: '' });
      const message = error.message.replace(/(String|Name|Int|Float) ".*|(?<!^Syntax Error): .*/s, '$1.');
      throw new GraphQLError(message, { source: error.source, positions: error.positions, extensions });
    }
  }

  /** Only a successful validation is cached, since errors are large. */
  validate(document: DocumentNode): readonly GraphQLError[] {
    const errors = this.#valid.has(document) ? [] : this.#findErrors(document);
    if (errors.length === 0) this.#valid.add(document);
    return errors;
  }

  /** Checks the nesting and the token count before parsing, since the parser recurses and keeps even comments. */
  #measure(text: string): { tokens: number; lines: number } {
    const lexer = new Lexer(new Source(text));
    let tokens = 0;
    let depth = 0;
    for (let token = lexer.token; token.kind !== TokenKind.EOF; token = token.next ?? lexer.token) {
      if (tokens++ > this.limits.documentTokens) {
        const rule = `A document may have at most ${this.limits.documentTokens} tokens`;
        throw requestError(limitExceeded('documentTokens', rule, 'Send long lists as variables'));
      }
      if (OPENERS.includes(token.kind) && ++depth > this.limits.nesting) throw requestError(tooDeep(this.limits));
      if (CLOSERS.includes(token.kind)) depth--;
      if (!token.next) lexer.advance();
    }
    return { tokens, lines: lexer.line };
  }

  #findErrors(document: DocumentNode): GraphQLError[] {
    try {
      validate(this.schema, document, this.#limitRules);
      return validate(this.schema, document, specifiedRules).map(withoutValues);
    } catch (error) {
      if (error instanceof GraphQLError) return [error];
      if (error instanceof RangeError) return [tooComplex()];
      throw error;
    }
  }
}

/** graphql-js prints the literal that it refuses, which may be or hold a password. */
function withoutValues({ message, nodes }: GraphQLError): GraphQLError {
  if (message === 'Validation aborted.') return tooComplex();
  const bare = message.replace(
    /^(\w+(?: "\w+")? cannot represent [^:]*|Expected value of type "[^"]+")(:|, found (?!null)).*/s,
    '$1.',
  );
  return requestError({ code: 'GRAPHQL_VALIDATION_FAILED', message: bare }, nodes);
}

/** The error for when validation exhausts graphql-js's budget for comparing fields, or overflows the stack. */
function tooComplex(): GraphQLError {
  const message = 'The document repeats too many fields or chains too many fragments to be validated. Simplify it.';
  return requestError({ code: 'LIMIT_EXCEEDED', message });
}
