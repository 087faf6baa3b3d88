import type { InputFieldMap } from '@pothos/core';
import type { Filter } from '../../../model/query/filter.js';
import type { Input, InputFields, SchemaRefs } from '../builder.js';

/** The filters on one value or list, from which the filters on roles are made. */
interface OperatorRefs extends Record<'string' | 'int' | 'stringList' | 'attribute' | 'membership', Input<Filter>> {
  list(name: string, element: Input<Filter>): Input<Filter>;
}

export function defineOperators(refs: SchemaRefs): OperatorRefs {
  const rules = 'Give at least one operator. All that are given must hold. A null value passes only `isNull: true`.';

  const string = refs.defineInput<Filter>(
    'StringFilter',
    `Conditions on text. ${rules} No character is a wildcard.`,
    (t) => ({
      ...comparisons(t, 'String', 'Comes before', 'Comes after', ' this, by Unicode code point'),
      startsWith: t.string({ description: 'Begins with this.' }),
      endsWith: t.string({ description: 'Ends with this.' }),
      contains: t.string({ description: 'Holds this anywhere.' }),
      insensitive: t.boolean({
        defaultValue: false,
        description: 'Ignore letter case and accents, in every operator.',
      }),
    }),
  );

  const list = (name: string, element: Input<Filter>): Input<Filter> =>
    refs.defineInput<Filter>(
      `${name}ListFilter`,
      `Conditions on a list of \`${name}\`. All that are given must hold.`,
      (t) => ({
        some: t.field({ type: element, description: 'At least one matches.' }),
        every: t.field({ type: element, description: 'All match. This holds for an empty list.' }),
        none: t.field({ type: element, description: 'None matches.' }),
      }),
    );

  return {
    string,
    list,
    stringList: list('String', string),
    int: refs.defineInput<Filter>('IntFilter', `Conditions on a whole number. ${rules}`, (t) =>
      comparisons(t, 'Int', 'Is less than', 'Is more than', ' this'),
    ),
    attribute: refs.defineInput<Filter>('AttributeFilter', 'A condition on one attribute.', (t) => ({
      key: t.string({ required: true, description: "The attribute's key. Letter case counts." }),
      value: t.field({
        type: string,
        description: 'At least one of its values matches. `isNull: true` finds roles without the attribute.',
      }),
    })),
    membership: refs.defineInput<Filter>('MembershipFilter', 'A collection that must link the role.', (t) => ({
      collection: t.field({
        type: refs.itemRef,
        required: true,
        description: 'The group or list. One that does not exist links nobody.',
      }),
      deep: t.boolean({ defaultValue: false, description: 'Count the links of its nested collections too.' }),
    })),
  };
}

function comparisons(t: InputFields, type: 'String' | 'Int', less: string, more: string, than: string): InputFieldMap {
  return {
    eq: t.field({ type, description: 'Equals this.' }),
    in: t.field({ type: [type], description: 'Equals one of these.' }),
    lt: t.field({ type, description: `${less}${than}.` }),
    lte: t.field({ type, description: `${less}${than}, or equals it.` }),
    gt: t.field({ type, description: `${more}${than}.` }),
    gte: t.field({ type, description: `${more}${than}, or equals it.` }),
    isNull: t.boolean({ description: 'Whether the value is null.' }),
  };
}
