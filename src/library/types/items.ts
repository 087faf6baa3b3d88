import type { Attribute } from '../../model/item/item.js';
import type { email } from '../../model/roles/email.js';
import type { ListField, ReferenceField, SecretField, TextField, YearsField } from '../../model/roles/fields.js';
import type { location } from '../../model/roles/location.js';
import type { RoleType } from '../../model/roles/role-type.js';
import type { system } from '../../model/roles/system.js';
import type { user } from '../../model/roles/user.js';

// Results, typed from the role types. Throughout, `Own` is the union of the types given to `openDirectory`.

export type UserType = typeof user;
/** A type that was declared as any `RoleType` would stand for every name, also those of the built-in types. */
type Named<Type extends RoleType> = Type extends unknown ? (string extends Type['type'] ? never : Type) : never;
/** The types for which a user has a default collection. */
export type HeldType<Own extends RoleType> = typeof email | typeof location | typeof system | Named<Own>;
export type KnownType<Own extends RoleType> = UserType | HeldType<Own>;

/** The names of a type's fields of one kind. */
export type FieldName<Type extends RoleType, Kind> = {
  [Name in keyof Type['fields']]: Type['fields'][Name] extends Kind ? Name : never;
}[keyof Type['fields']] &
  string;

type Computeds<Type extends RoleType> = NonNullable<Type['computed']>;
type ComputedName<Type extends RoleType, Result> = {
  [Name in keyof Computeds<Type>]: Computeds<Type>[Name] extends { readonly type: Result } ? Name : never;
}[keyof Computeds<Type>];

export type TargetOf<Field> = Field extends ReferenceField<infer Target> ? Target : never;

/** One object without a name, so that a program's own declarations can spell it out. */
type Flat<Parts> = { [Name in keyof Parts]: Parts[Name] };

interface ItemFields<Type extends string> {
  readonly id: string;
  readonly type: Type;
  readonly name: string;
  readonly description?: string;
  /** The names from the directory down to this item, by owners. */
  readonly path: readonly string[];
  readonly version: number;
  /** ISO 8601, in UTC. */
  readonly createdAt: string;
  readonly updatedAt: string;
}

interface RoleFields<Type extends string> extends ItemFields<Type> {
  readonly externalId?: string;
  readonly attributes: readonly Attribute[];
  /** The fields that were given. The others are derived. */
  readonly explicit: readonly string[];
}

type FieldValues<Type extends RoleType> = { readonly [Name in FieldName<Type, TextField>]?: string } & {
  readonly [Name in FieldName<Type, { always: true }>]: string;
} & { readonly [Name in FieldName<Type, ListField>]: readonly string[] } & {
  readonly [Name in FieldName<Type, YearsField>]?: number;
} & { readonly [Name in FieldName<Type, SecretField> as `has${Capitalize<Name>}`]: boolean } & {
  readonly [Name in FieldName<Type, ReferenceField>]?: RoleOf<TargetOf<Type['fields'][Name]>>;
};

type ComputedValues<Type extends RoleType> = { readonly [Name in ComputedName<Type, 'String'>]?: string } & {
  readonly [Name in ComputedName<Type, 'String!'>]: string;
} & { readonly [Name in ComputedName<Type, 'Boolean!'>]: boolean };

/** A role of one type, such as `RoleOf<typeof sshKey>`. Each field has its given value, else its derived one. */
export type RoleOf<Type extends RoleType> = Type extends unknown
  ? Flat<RoleFields<Type['type']> & FieldValues<Type> & ComputedValues<Type>>
  : never;

export type Email = RoleOf<typeof email>;
export type Location = RoleOf<typeof location>;
export type System = RoleOf<typeof system>;

/** A user, with the roles in their default collections. */
export type User<Own extends RoleType = never> = RoleOf<UserType> & {
  readonly [Type in HeldType<Own> as Type['collection']['name']]: readonly RoleOf<Type>[];
};

/** Any role. Its `type` tells which. */
export type Role<Own extends RoleType = never> = User<Own> | RoleOf<HeldType<Own>>;

export interface Collection<Own extends RoleType = never> extends ItemFields<KnownType<Own>['collection']['type']> {
  /** The type of its roles. */
  readonly itemType: KnownType<Own>['type'];
}

/** The root, a collection or a role. Its `type` tells which. */
export type Item<Own extends RoleType = never> = Flat<ItemFields<'directory'>> | Collection<Own> | Role<Own>;

type TypeCalled<Type extends RoleType, Name> = Type extends unknown
  ? Name extends Type['type'] | Type['collection']['name']
    ? Type
    : never
  : never;

/** The role that `email` or `emails` stands for, and any role for a name that is no type's. */
export type RoleCalled<Own extends RoleType, Name> = Name extends 'user' | 'users'
  ? User<Own>
  : [TypeCalled<HeldType<Own>, Name>] extends [never]
    ? Role<Own>
    : RoleOf<TypeCalled<HeldType<Own>, Name>>;
