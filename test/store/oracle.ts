import { fold } from '../../src/model/text.js';

const byBytes = (left, right) => Buffer.compare(Buffer.from(left), Buffer.from(right));
const compare = (left, right) => (typeof left === 'number' ? left - right : byBytes(left, right));

const OPERATORS = {
  eq: (value, operand) => value === operand,
  in: (value, operands) => operands.includes(value),
  startsWith: (value, operand) => value.startsWith(operand),
  endsWith: (value, operand) => value.endsWith(operand),
  contains: (value, operand) => value.includes(operand),
  lt: (value, operand) => compare(value, operand) < 0,
  lte: (value, operand) => compare(value, operand) <= 0,
  gt: (value, operand) => compare(value, operand) > 0,
  gte: (value, operand) => compare(value, operand) >= 0,
};

function passes(value, { insensitive, isNull, ...operators }) {
  if (value === null) return isNull === true && Object.keys(operators).length === 0;
  const seen = (given) => (!insensitive ? given : Array.isArray(given) ? given.map(fold) : fold(given));
  return !isNull && Object.entries(operators).every(([name, operand]) => OPERATORS[name](seen(value), seen(operand)));
}

function quantify(values, filter, test) {
  return Object.entries(filter).every(([quantifier, inner]) => {
    const count = values.filter((value) => test(value, inner)).length;
    return { some: count > 0, every: count === values.length, none: count === 0 }[quantifier];
  });
}

/** Says what a filter should match, from nothing but the values that the API returned for every item. */
export function oracleOf(items) {
  const byPath = (path) => [...items.values()].find((item) => JSON.stringify(item.path) === JSON.stringify(path));

  function withNested(collection) {
    const below = (item) => [item, ...item.collections.nodes.flatMap(({ id }) => below(items.get(id)))];
    return below(collection).filter(({ type }) => type === collection.type);
  }

  function holds(role, name, operand, resolve) {
    const related = (item, filter) => Boolean(item) && matches(item, filter, resolve);
    if (name === 'and') return operand.every((filter) => related(role, filter));
    if (name === 'or') return operand.some((filter) => related(role, filter));
    if (name === 'not') return !related(role, operand);
    if (name === 'user') return related(role.user && byPath(['users', role.user.name]), operand);
    if (name === 'location' && !resolve.typed) return related(role.location && items.get(role.location.id), operand);
    if (['emails', 'locations', 'systems'].includes(name))
      return quantify(
        role[name].map(({ id }) => items.get(id)),
        operand,
        related,
      );
    if (name === 'phones') return quantify(role.phones, operand, passes);
    if (name === 'attribute') {
      const values = role.attributes.find(({ key }) => key === operand.key)?.values ?? [null];
      return values.some((value) => passes(value, operand.value ?? { isNull: false }));
    }
    if (name === 'memberOf') {
      const collection = items.get(resolve.idOf(operand.collection));
      const groups = !collection ? [] : operand.deep ? withNested(collection) : [collection];
      return role.memberOf.nodes.some(({ id }) => groups.some((group) => group.id === id));
    }
    return passes(role[name], operand);
  }

  function matches(role, filter, resolve) {
    return Object.entries(filter).every(([name, operand]) => {
      if (resolve.typed && ['email', 'location', 'system'].includes(name)) {
        return role.type === name && matches(role, operand, { ...resolve, typed: false });
      }
      return holds(role, name, operand, name === 'user' ? { ...resolve, typed: false } : resolve);
    });
  }

  return { matches, withNested };
}
