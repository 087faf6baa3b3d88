// Compiles a filter on users to a condition, so that the store's indexes find the candidates.

import { AWAITED_MANAGER, PROVIDER } from '../../directory/index.js';
import { keyOfId } from '../../model/item/item.js';
import { hasKey } from '../../model/person/source-keys.js';
import { allOf, type Condition, equals, not, type TextTest } from '../../model/query/condition.js';
import { email } from '../../model/roles/email.js';
import { location } from '../../model/roles/location.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { statusCondition } from '../../model/roles/status.js';
import { fold } from '../../model/text.js';
import type { Filter } from '../filter/parse.js';
import { showPath } from '../schema/paths.js';
import { ATTRIBUTES, CONTACT_LISTS, FIELDS } from './user-mapping.js';

/**
 * `where` holds for every user who passes the filter. Unless it `isExact`, it may hold for others: the store drops
 * accents where SCIM ignores only letter case, and sees derived values that SCIM does not show.
 */
interface Compiled {
  readonly where?: Condition;
  readonly isExact?: boolean;
}

const COMPARISONS = { eq: 'eq', co: 'contains', sw: 'startsWith', ew: 'endsWith' } as const;

/** `list` is the list whose entries the filter tests, if any. */
export function compileUserFilter(filter: Filter, list = ''): Compiled {
  switch (filter.is) {
    case 'and':
    case 'or': {
      const parts = filter.of.map((part) => compileUserFilter(part, list));
      const of = parts.flatMap(({ where }) => where ?? []);
      const isExact = parts.every((part) => part.isExact);
      if (filter.is === 'and') return { where: of.length > 0 ? allOf(of) : undefined, isExact };
      return of.length === parts.length ? { where: { is: 'any', of }, isExact } : {};
    }
    case 'not': {
      const { where, isExact } = compileUserFilter(filter.of, list);
      return where && isExact ? { where: not(where), isExact } : {};
    }
    case 'entry':
      return { where: compileUserFilter(filter.of, `${showPath(filter.path)}.`).where };
    case 'pr':
      return { where: textCondition(list + showPath(filter.path), []) };
    default: {
      const [{ is, value }, name] = [filter, list + showPath(filter.path)];
      if (name === 'active')
        return { where: statusCondition(value === (is === 'eq') ? 'ACTIVE' : 'INACTIVE'), isExact: true };
      if (typeof value !== 'string' || !(is in COMPARISONS)) return {};
      const op = COMPARISONS[is as keyof typeof COMPARISONS];
      const byKey = op === 'eq' ? keyCondition(name, value) : undefined;
      return { where: byKey ?? textCondition(name, [{ op, operand: fold(value), folded: true }]) };
    }
  }
}

function keyCondition(name: string, value: string): Condition | undefined {
  if (name === 'externalId') return hasKey([{ source: PROVIDER, value }]);
  if (name === 'groups.value') return { is: 'linked', collections: [keyOfId(value) ?? 0] };
  if (name !== 'manager.value') return undefined;
  return { is: 'any', of: [equals('manager', value), hasKey([{ source: AWAITED_MANAGER, value }])] };
}

function textCondition(name: string, tests: readonly TextTest[]): Condition | undefined {
  const text = (field: string): Condition => ({ is: 'text', field, tests });
  const [field, key] = [FIELDS[name], ATTRIBUTES[name]];
  if (name === 'userName') return text('name');
  if (field === 'surname') return surnameCondition(tests);
  if (field) return text(field);
  if (key) return { is: 'attribute', key, tests };
  if (name === 'emails.value') return holds(email, text('address'));
  if (name === 'phoneNumbers.value') {
    const of = ['phones', 'faxes'].map((field): Condition => ({ is: 'element', field, tests, passing: true }));
    return holds(location, { is: 'any', of });
  }
  const part = name.startsWith('addresses.') && CONTACT_LISTS.address.values[name.slice('addresses.'.length)];
  if (!part) return undefined;
  return holds(location, part === 'country' ? { is: 'any', of: [text(part), text('countryCode')] } : text(part));
}

const MOST_PREFIX_WORDS = 10;

/** `familyName` is the prefix and the surname together. */
function surnameCondition(tests: readonly TextTest[]): Condition {
  const [test] = tests;
  const words = test?.op === 'eq' ? test.operand.split(' ') : undefined;
  if (!words || words.length > MOST_PREFIX_WORDS) {
    const hasPrefix: Condition = { is: 'text', field: 'prefix', tests: [] };
    return { is: 'any', of: [{ is: 'text', field: 'surname', tests }, hasPrefix] };
  }
  const operand = words.map((_, start) => words.slice(start).join(' '));
  return { is: 'text', field: 'surname', tests: [{ op: 'in', operand, folded: true }] };
}

function holds({ type, collection }: RoleType, where: Condition): Condition {
  return { is: 'holds', collection: collection.name, type, where };
}
