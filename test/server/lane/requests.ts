import fc from 'fast-check';
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { filters } from '../../store/arbitraries.js';

// Random requests for any schema of ours. Most are valid, and the rest are wrong in each way that a request can be.

const WILD = [null, 7, 1.5, -1, 2 ** 31, '', 'x', true, [], [null], {}, { bogus: 1 }, { id: 'a', path: [] }];
const PATHS = [[], ['users'], ['users', 'ada'], ['users', 'ada', 'emails'], ['engineering'], ['announce'], ['nothing']];
const NAMES = ['ada', 'bo', 'odd', 'work', 'users', 'emails', 'engineering', 'nobody', '\0'];
const FOR_FEW_CALLERS = /^(access[A-Z]|duplicates|similarUsers|sources|exportFile)/;
const SAMPLES = Object.fromEntries(
  Object.entries(filters).map(([type, filter]) => [
    `${type[0].toUpperCase()}${type.slice(1)}Filter`,
    fc.sample(filter, { seed: 1, numRuns: 50 }),
  ]),
);

/** `random` gives numbers from 0 up to 1. */
export function requestMaker(schema, ids, random) {
  const chance = (share) => random() < share;
  const pick = (list) => list[Math.floor(random() * list.length)];
  const some = (most, make) => Array.from({ length: 1 + Math.floor(random() * most) }, make);

  function valueFor(name, type) {
    const own = getNullableType(type);
    if (isListType(own)) return some(4, () => valueFor(name, own.ofType));
    if (SAMPLES[own.name]) return pick(SAMPLES[own.name]);
    // A workbook is a zip file, which holds the time at which it was made.
    if ('getValues' in own) return pick(own.getValues().filter((value) => value.name !== 'XLSX')).name;
    if (name === 'after' || name === 'before') return pick([null, null, 'QURERUQ6NDo', 'nonsense']);
    const values = {
      Int: () => pick([0, 1, 2, 3, 3, 5, 5, -1, 1001]),
      Float: () => 0.5,
      Boolean: () => name !== 'random' && chance(0.5),
      ID: () => pick([...ids, 'unknown']),
      String: () => pick(NAMES),
      ItemRef: () => (chance(0.5) ? { id: pick(ids) } : { path: pick(PATHS) }),
      UserInput: () => ({ name: pick(NAMES) }),
      _Any: () =>
        pick([
          { __typename: 'User', name: pick(NAMES) },
          { __typename: pick(['User', 'Email', 'Collection']), id: pick(ids) },
        ]),
    };
    return values[own.name]();
  }

  function literal(value, type) {
    if (value === null) return 'null';
    if (Array.isArray(value)) return `[${value.map((each) => literal(each, type))}]`;
    if (typeof value === 'object') return `{${Object.entries(value).map(([key, each]) => `${key}: ${literal(each)}`)}}`;
    return type && isEnumType(getNamedType(type)) ? value : JSON.stringify(value);
  }

  function operation() {
    const [declared, fragments] = [[], []];
    let aliases = 0;

    function variable(type, make) {
      const name = `v${declared.length}`;
      const standard = chance(0.2) ? ` = ${literal(make(), type)}` : '';
      declared.push({
        name,
        text: `$${name}: ${type}${standard}`,
        make,
        isOptional: standard !== '' || !`${type}`.endsWith('!'),
      });
      return `$${name}`;
    }

    function argument({ name, type }) {
      const make = () => valueFor(name, type);
      if (getNamedType(type).name.endsWith('Filter') && chance(0.3))
        return `${name}: { name: { eq: ${variable(schema.getType('String'), () => pick(NAMES))} } }`;
      return `${name}: ${chance(0.6) ? variable(type, make) : literal(make(), type)}`;
    }

    const directive = () =>
      chance(0.1)
        ? ` @${pick(['skip', 'include'])}(if: ${chance(0.3) ? chance(0.5) : variable('Boolean!', () => chance(0.5))})`
        : '';

    function field(type, depth) {
      const fields = Object.values(type.getFields()).filter((each) => depth > 0 || isLeafType(getNamedType(each.type)));
      if (fields.length === 0 || chance(0.05)) return pick(['__typename', '__proto__: __typename']);
      // These fail for most callers, and the lane serves only what succeeds.
      const usual = fields.filter((each) => !FOR_FEW_CALLERS.test(each.name));
      const { name, args, type: result } = pick(usual.length > 0 && chance(0.9) ? usual : fields);
      const isNeeded = (each) =>
        isNonNullType(each.type) ||
        each.name === 'first' ||
        (name === 'find' && each.name === 'name') ||
        (name === 'userBy' && each.name === 'email');
      const given = args.filter((each) => isNeeded(each) || chance(0.15)).map(argument);
      const alias = given.length > 0 || chance(0.3) ? `a${aliases++}: ` : '';
      const below = isLeafType(getNamedType(result)) ? '' : selection(getNamedType(result), depth - 1);
      return `${alias}${name}${given.length > 0 ? `(${given})` : ''}${directive()} ${below}`;
    }

    function selection(type, depth) {
      const parts = some(3, () => {
        if ('getFields' in type && chance(0.75)) return field(type, depth);
        const narrower = isAbstractType(type) ? pick(schema.getPossibleTypes(type)) : type;
        const inner = `{ ${field(narrower, depth)} ${field(narrower, depth)} }`;
        if (chance(0.5)) return `... on ${narrower}${directive()} ${inner}`;
        return `...F${fragments.push(`on ${narrower} ${inner}`) - 1}${directive()}`;
      });
      return `{ ${parts.join(' ')} }`;
    }

    const body = selection(schema.getQueryType(), 3);
    const head = `query Q${declared.length > 0 ? `(${declared.map(({ text }) => text)})` : ''}`;
    const text = `${head} ${body} ${fragments.map((fragment, index) => `fragment F${index} ${fragment}`).join(' ')}`;
    const variables = () =>
      Object.fromEntries(
        declared.flatMap(({ name, make, isOptional }) =>
          chance(isOptional ? 0.1 : 0.01) ? [] : [[name, chance(0.01) ? pick(WILD) : make()]],
        ),
      );
    return { text, variables };
  }

  const damage = (text) =>
    pick([
      text.slice(0, -9),
      text.replace('{', '{ bogus'),
      `${text} query Other { __typename }`,
      text.replace('query', 'mutation'),
    ]);
  const ACCEPTS = [
    'application/json',
    'application/graphql-response+json, application/json;q=0.9',
    'application/json, text/event-stream',
    'multipart/mixed;deferSpec=20220824, application/json',
    'text/event-stream',
    'application/json;charset=latin1',
    'Application/JSON; Charset=UTF-8',
    'application/*',
    'application/xml',
    '*/*',
  ];

  /** Several requests with one document, as a client sends them. */
  return (tokens) => {
    const { text, variables } = operation();
    const query = chance(0.06) ? damage(text) : text;
    return Array.from({ length: 3 }, () => {
      const odd = pick([
        { bogus: 1 },
        { variables: [] },
        { variables: 'x' },
        { operationName: 'Other' },
        { operationName: '' },
        { operationName: 1 },
        { extensions: 1 },
        { extensions: { persistedQuery: {} } },
        { query: null },
      ]);
      const usual = pick([{}, {}, { operationName: 'Q' }, { operationName: null, extensions: { client: 'x' } }]);
      const params = { query, variables: variables(), ...(chance(0.05) ? odd : usual) };
      const headers = {
        authorization: `Bearer ${chance(0.02) ? 'rolebook_unknown' : pick(tokens)}`,
        'x-request-id': 'the-same-for-both',
        ...(chance(0.4) && { accept: pick(ACCEPTS) }),
        ...(chance(0.2) && { origin: pick(['https://app.example.org', 'https://elsewhere.example']) }),
        ...(chance(0.02) && { host: 'elsewhere.example' }),
      };
      if (chance(0.15) && query.length < 2000) {
        const parts = Object.entries(params).map(([name, value]) => [
          name,
          typeof value === 'string' ? value : JSON.stringify(value),
        ]);
        return [`http://localhost/graphql?${new URLSearchParams(parts)}`, { headers }];
      }
      headers['content-type'] = chance(0.9)
        ? 'application/json'
        : pick(['application/json; charset=utf-8', 'text/plain']);
      return [
        'http://localhost/graphql',
        { method: 'POST', headers, body: JSON.stringify(params).slice(0, chance(0.01) ? -1 : undefined) },
      ];
    });
  };
}
