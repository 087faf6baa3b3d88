import { limits } from '../limits.js';
import { isFilled, isLongerThan } from '../text.js';
import type { Field, Fields, ListField, ReferenceField, TextField } from './fields.js';
import { FieldFault, text } from './fields.js';

type StoredValue<F extends Field> = F extends ListField ? readonly string[] : F extends TextField ? string : never;
type AlwaysFields<F extends Fields> = { [K in keyof F]: F[K] extends { always: true } ? K : never }[keyof F];

/** Fields that may each be missing: what a caller gave. */
export type Given<F extends Fields> = { readonly [K in keyof F]?: StoredValue<F[K]> };

/** Fields as they are returned, given or derived. */
export type Derived<F extends Fields> = Given<F> & { readonly [K in AlwaysFields<F>]: string };

type References<F extends Fields> = {
  readonly [K in keyof F]?: F[K] extends ReferenceField<infer Target> ? Derived<Target['fields']> : never;
};

/** What other roles may derive from the user who owns them. */
export interface Owner {
  readonly nickname: string;
  readonly fullName: string;
  readonly language: string;
  readonly charset?: string;
}

export interface DeriveContext<F extends Fields> {
  readonly name: string;
  readonly given: Given<F>;
  readonly user: Owner | undefined;
  /** The roles that the type's reference fields found. */
  readonly references: References<F>;
}

type ComputedType = 'String' | 'String!' | 'Boolean!';
type ComputedTypes = Readonly<Record<string, ComputedType>>;

/** A field that is worked out on each read. It costs no storage, and filters cannot see it. */
export interface Computed<F extends Fields, Type extends ComputedType = ComputedType> {
  readonly description: string;
  readonly type: Type;
  compute(values: Derived<F>, given: Given<F>): string | boolean | undefined;
}

type CollectionNames = { readonly type: string; readonly name: string };

/** The parameters after `F` keep the names as literal types, from which the library types its inputs and results. */
export interface RoleTypeDefinition<
  F extends Fields = Fields,
  Type extends string = string,
  Collection extends CollectionNames = CollectionNames,
  C extends ComputedTypes = ComputedTypes,
> {
  /** In camel case. With a capital, it names the GraphQL type. */
  readonly type: Type;
  readonly description: string;
  /** The type of the collections that hold these roles, and the name of the default one. */
  readonly collection: Collection;
  readonly fields: F;
  /** Values for the fields that were not given. It runs again whenever the user or a referenced role changes. */
  derive?(context: DeriveContext<F>): Derived<F>;
  /** Of an own type. When it rises, the stored roles are derived again. */
  readonly version?: number;
  readonly computed?: { readonly [Name in keyof C]: Computed<F, C[Name]> };
  /** The name of a role that is added without one. Without this, a name is required. */
  defaultName?(given: Given<F>): string | undefined;
}

/** Fields that every role has. */
export const COMMON_FIELDS = {
  description: text('Free text about this role.'),
  externalId: text('Your own key for this role, such as a staff number. Unique among the roles of its type.', {
    unique: true,
    check: checkIdentifier,
  }),
};

export function checkIdentifier(typed: string): string {
  if (isFilled(typed) && !isLongerThan(typed, limits.externalIdLength)) return typed;
  throw new FieldFault(`give 1 to ${limits.externalIdLength} characters, or null for none`);
}

export interface RoleType<
  F extends Fields = Fields,
  Type extends string = string,
  Collection extends CollectionNames = CollectionNames,
  C extends ComputedTypes = ComputedTypes,
> extends RoleTypeDefinition<F, Type, Collection, C> {
  readonly fields: F & typeof COMMON_FIELDS;
}

/** Defines a kind of role. Its GraphQL types, validation, filters, storage and indexes all follow from this. */
export function defineBuiltInType<
  const F extends Fields,
  const Type extends string,
  const Collection extends CollectionNames,
  const C extends ComputedTypes = Record<never, never>,
>(definition: RoleTypeDefinition<F, Type, Collection, C>): RoleType<F, Type, Collection, C> {
  // These names end up in GraphQL and, as literals, in SQL.
  const { type, collection, fields } = definition;
  const odd = [type, collection.type, collection.name, ...Object.keys(fields)].find(
    (name) => !/^[a-z][A-Za-z0-9]*$/.test(name),
  );
  if (odd !== undefined) {
    throw new TypeError(
      `Cannot define the role type "${type}": write "${odd}" in camel case, with letters and digits only.`,
    );
  }
  return { ...definition, fields: { ...COMMON_FIELDS, ...fields } };
}
