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
  /** In camel case, such as `sshKey`. With a capital, it names the GraphQL type. */
  readonly type: Type;
  readonly description: string;
  /** The type of the collections that hold these roles, and the name of a user's default one. */
  readonly collection: Collection;
  readonly fields: F;
  /** Values for the fields that were not given. It runs again whenever the user or a referenced role changes. */
  derive?(context: DeriveContext<F>): Derived<F>;
  /** 1 by default. Raise it when `derive` of an own type changes, and the next start derives the stored roles again. */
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

/**
 * A kind of role, such as `email`, with its fields. `defineRoleType` makes one.
 *
 * @example
 * const roleTypes: RoleType[] = [badge, sshKey];
 */
export interface RoleType<
  F extends Fields = Fields,
  Type extends string = string,
  Collection extends CollectionNames = CollectionNames,
  C extends ComputedTypes = ComputedTypes,
> extends RoleTypeDefinition<F, Type, Collection, C> {
  readonly fields: F & typeof COMMON_FIELDS;
}

/** Makes a role type, built in or a user's own: checks its names and adds the common fields. */
export function createRoleType<
  const F extends Fields,
  const Type extends string,
  const Collection extends CollectionNames,
  const C extends ComputedTypes = Record<never, never>,
>(definition: RoleTypeDefinition<F, Type, Collection, C>): RoleType<F, Type, Collection, C> {
  const { type, collection, fields } = definition;
  const fault = [type, collection.type, collection.name, ...Object.keys(fields)].map(identifierFault).find(Boolean);
  if (fault) throw definitionError(type, fault);
  return { ...definition, fields: { ...COMMON_FIELDS, ...fields } };
}

const LONGEST_IDENTIFIER = 64;

/** Why a type, collection or field cannot have this name. Names end up in GraphQL, in object keys and in SQL. */
export function identifierFault(name: string): string | undefined {
  if (!/^[a-z][A-Za-z0-9]*$/.test(name) || name.length > LONGEST_IDENTIFIER)
    return `write "${name}" in camel case, with at most ${LONGEST_IDENTIFIER} letters and digits`;
  return name in Object.prototype ? `every JavaScript object has a "${name}", so pick another name` : undefined;
}

export function definitionError(type: unknown, fault: string): TypeError {
  return new TypeError(`Cannot define the role type${typeof type === 'string' ? ` "${type}"` : ''}: ${fault}.`);
}
