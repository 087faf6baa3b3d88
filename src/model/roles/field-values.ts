import { user } from './user.js';
// Which value each field of a role shows. GraphQL, the library and exports all take it from here.

import { fieldValue, type Item, textOf, textsOf } from '../item/item.js';
import { utcToday, yearsSince } from '../person/birth.js';
import { capitalise } from '../text.js';
import { computedValue } from './derive.js';
import type { Field } from './fields.js';
import { isPortable } from './fields.js';
import type { RoleType } from './role-type.js';

interface Described {
  readonly name: string;
  readonly description: string;
}

/** A field whose value the role itself holds. `type` is written as in GraphQL. */
export interface ValueField extends Described {
  readonly type: 'String' | 'String!' | 'Boolean!' | 'Int' | '[String!]!';
  /** The value is the stored text of this name, so it can be copied from a store's bytes. */
  readonly isStoredText?: true;
  read(role: Item): string | boolean | number | readonly string[] | undefined;
}

/** A field whose value is another role, which the directory has to read. */
export interface RelationField extends Described {
  readonly target: RoleType;
}

/** What anyone who sees a role of this type may read of it. Of a secret, that is only whether it is set. */
export function readableFields({ fields, computed = {} }: RoleType): (ValueField | RelationField)[] {
  return [
    ...Object.entries(fields).flatMap(([name, field]) => readableField(name, field) ?? []),
    ...Object.entries(computed).map(([name, each]) => {
      return { name, description: each.description, type: each.type, read: (role: Item) => computedValue(each, role) };
    }),
  ];
}

function readableField(name: string, field: Field): ValueField | RelationField | undefined {
  const { description } = field;
  switch (field.kind) {
    case 'text': {
      const type = field.always ? 'String!' : 'String';
      return { name, description, type, isStoredText: true, read: (role) => textOf(role, name) };
    }
    case 'list':
      return { name, description, type: '[String!]!', read: (role) => [...textsOf(role, name)] };
    case 'years':
      return {
        name,
        description,
        type: 'Int',
        read: (role) => yearsSince(textOf(role, field.since) ?? '', utcToday()),
      };
    case 'reference':
      return { name, description, target: field.target };
    case 'person':
      return { name, description, target: user };
    case 'flag':
      return { name, description, type: 'Boolean!', read: (role) => textOf(role, name) === undefined };
    case 'internal':
      return undefined;
    case 'secret': {
      const isSet = `Whether \`${name}\` is set. Every caller may ask this.`;
      return {
        name: `has${capitalise(name)}`,
        description: isSet,
        type: 'Boolean!',
        read: (role) => name in role.given,
      };
    }
  }
}

/** The stored values that a file can hold: those that were given, and those that the role shows. */
export function portableValues(
  { type, fields }: RoleType,
  role: Item,
  leaveOut: (what: string) => void,
): Record<'given' | 'values', Record<string, string | readonly string[]>> {
  const given: Record<string, string | readonly string[]> = {};
  const values: typeof given = {};
  for (const name in fields) {
    const value = fieldValue(role, name);
    if (value === undefined || typeof value === 'number') continue;
    const field = fields[name];
    if (field?.kind === 'secret' || (field?.kind === 'text' && field.restricted)) leaveOut(`each ${type}'s ${name}`);
    else if (isPortable(field)) {
      values[name] = value;
      if (name in role.given) given[name] = value;
    }
  }
  return { given, values };
}
