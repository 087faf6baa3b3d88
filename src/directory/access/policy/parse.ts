import { badInput, quote, type RolebookError } from '../../../model/errors.js';
import type { Catalog } from '../../../model/roles/catalog.js';
import { isWritable } from '../../../model/roles/fields.js';
import { isFilled, isStorable } from '../../../model/text.js';
import { isObject, isText, type UntypedObject } from '../../../model/untyped-values.js';
import { GROUP, type PolicyDocument, TOKEN } from './policy.js';
import { ALL_ELSE, attributeSubject, FOLLOWERS } from './subjects.js';

const LONGEST_POLICY = 100_000;
const RELATIONS = ['everyone', 'self', 'managers'];

/** Reads a policy from its JSON, or refuses it with the place and the cause. */
export function parsePolicy(catalog: Catalog, json: string): PolicyDocument {
  if (json.length > LONGEST_POLICY) throw policyFault('it', `is longer than ${LONGEST_POLICY} characters`);
  const document = objectAt('the policy', parseJson(json), ['maintainers', 'rules']);
  return checkDocument(document, (pattern) => patternFault(catalog, pattern));
}

/** For the policy in a backup. Its rules may name a field or a type that this process does not define. */
export function checkStoredPolicy(json: string): string {
  const stored = objectAt('the policy of the backup', parseJson(json), ['maintainers', 'rules', 'holders']);
  if (!isObject(stored.holders) || !Object.values(stored.holders).every(isText))
    throw policyFault('holders', 'is damaged');
  return JSON.stringify({ ...checkDocument(stored, () => undefined), holders: stored.holders });
}

function checkDocument(
  { maintainers = [], rules }: UntypedObject,
  faultOfPattern: (pattern: string) => string | undefined,
): PolicyDocument {
  return {
    maintainers: textsAt('maintainers', maintainers, (audience) => audienceFault(audience, ['everyone'])),
    rules: listAt('rules', rules).map((rule, index) => {
      const at = `rules[${index}]`;
      const { match, read, write = [] } = objectAt(at, rule, ['match', 'read', 'write']);
      const patterns = textsAt(`${at}.match`, match, faultOfPattern);
      if (patterns.length === 0) throw policyFault(`${at}.match`, 'is empty. Say what the rule covers');
      return {
        match: patterns,
        read: textsAt(`${at}.read`, read, (audience) => audienceFault(audience, RELATIONS)),
        write: textsAt(`${at}.write`, write, (audience) => audienceFault(audience, RELATIONS)),
      };
    }),
  };
}

function parseJson(json: string): unknown {
  // Windows editors begin a file with a byte-order mark.
  const text = json.replace(/^\ufeff/, '');
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position && `, on line ${text.slice(0, Number(position)).split('\n').length}`;
    throw policyFault('it', `is not JSON${line ?? ''}: ${quote(message)}`);
  }
}

function objectAt(at: string, value: unknown, keys: readonly string[]): UntypedObject {
  const known = keys.map((key) => `"${key}"`).join(', ');
  if (!isObject(value)) throw policyFault(at, `must be an object with ${known}`);
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw policyFault(at, `has the unknown key ${quote(unknown)}. Its keys are ${known}`);
  return value;
}

function listAt(at: string, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw policyFault(at, value === undefined ? 'is missing. Give a list, which may be empty' : 'must be a list');
}

function textsAt(at: string, value: unknown, faultOf: (text: string) => string | undefined): string[] {
  return listAt(at, value).map((text, index) => {
    if (typeof text !== 'string' || !isStorable(text)) throw policyFault(`${at}[${index}]`, 'must be a text');
    const cause = faultOf(text);
    if (cause !== undefined) throw policyFault(`${at}[${index}]`, `is ${quote(text)}, ${cause}`);
    return text;
  });
}

function audienceFault(audience: string, relations: readonly string[]): string | undefined {
  const isNamed = [GROUP, TOKEN].some((kind) => audience.startsWith(kind) && isFilled(audience.slice(kind.length)));
  if (isNamed || relations.includes(audience)) return undefined;
  return `which is no audience here. Use ${relations.join(', ')}, group:NAME or token:NAME`;
}

function patternFault(catalog: Catalog, pattern: string): string | undefined {
  if (pattern === ALL_ELSE) return undefined;
  if (pattern.startsWith('user.')) {
    const field = pattern.slice('user.'.length);
    if (FOLLOWERS.has(field)) return `which goes with user.${FOLLOWERS.get(field)}. Name that`;
    const fields = Object.entries(catalog.user.fields).flatMap(([name, field]) => (isWritable(field) ? name : []));
    fields.push('photo');
    return fields.includes(field) ? undefined : `but a user has no such field. There are ${fields.join(', ')}`;
  }
  const [, kind = '', name = ''] = /^(\w+):(.+)$/s.exec(pattern) ?? [];
  if (kind === 'attribute' && attributeSubject(name) !== pattern)
    return `which goes with ${attributeSubject(name)}. Name that`;
  const kinds = ['attribute', ...catalog.held.map(({ type }) => type)];
  if (!kinds.includes(kind)) return `which matches nothing. Use *, user.FIELD, or ${kinds.join(', ')} with :NAME or :*`;
  if (name !== '*' && name.includes('*')) return 'but * stands only for a whole name';
  return name === name.trim() ? undefined : 'with a blank around the name';
}

export function policyFault(at: string, cause: string): RolebookError {
  return badInput(`Cannot use this policy: ${at} ${cause}.`, 'json');
}
