import type { Attribute } from '../../model/item/item.js';
import type { ReservedUserField } from '../../model/own-types/names.js';
import type { email } from '../../model/roles/email.js';
import type {
  Fields,
  FlagField,
  ListField,
  PersonField,
  ReferenceField,
  SecretField,
  TextField,
  YearsField,
} from '../../model/roles/fields.js';
import type { location } from '../../model/roles/location.js';
import type { RoleType } from '../../model/roles/role-type.js';
import type { system } from '../../model/roles/system.js';
import type { user } from '../../model/roles/user.js';

// Results, typed from the role types. Throughout, `Own` is the union of the types given to `openDirectory`, and of its `UserFields`.

export type UserType = typeof user;
/** Drops a type that is declared as plain `RoleType`: its name is any `string`, and would match the built-in ones. */
type IfLiteral<Type extends RoleType> = Type extends unknown ? (string extends Type['type'] ? never : Type) : never;

/**
 * Stands for the option `userFields`, among the own types of a `Directory`, a `User` or an input.
 *
 * @example
 * type Staff = Directory<typeof badge | UserFields<typeof userFields>>;
 */
export type UserFields<F extends Fields> = F extends unknown
  ? RoleType<F, 'user', UserType['collection'], Record<never, never>>
  : never;
/** The own fields of users, as a role type that may have none. */
export type OwnUserType<Own extends RoleType> = RoleType<
  [Extract<Own, { type: 'user' }>] extends [never] ? Record<never, never> : Extract<Own, { type: 'user' }>['fields'],
  'user',
  UserType['collection'],
  Record<never, never>
>;

type OwnHeldType<Own extends RoleType> = Exclude<IfLiteral<Own>, { type: 'user' }>;
/** The types for which a user has a default collection. */
export type HeldType<Own extends RoleType> = typeof email | typeof location | typeof system | OwnHeldType<Own>;
export type KnownType<Own extends RoleType> = UserType | HeldType<Own>;

type Prefixed<Name extends string, Taken> = Name extends Taken ? Prefixed<`rolebook${Capitalize<Name>}`, Taken> : Name;
/**
 * Our fields of a user, with a prefix on each whose name an own collection has. Those that none can have stand apart,
 * so that code which is generic in `Own` can use them.
 */
export type BesideOwn<Own extends RoleType, Ours> = {
  [Name in keyof Ours as Extract<Name, ReservedName>]: Ours[Name];
} & {
  [Name in keyof Ours as Prefixed<
    Exclude<Name, ReservedName> & string,
    OwnHeldType<Own>['collection']['name']
  >]: Ours[Name];
};
type ReservedName = keyof RoleBase<'user'> | ReservedUserField | 'attribute' | 'memberOf' | 'and' | 'or' | 'not';

/** The names of a type's fields of one kind. */
export type FieldName<Type extends RoleType, Kind> = {
  [Name in keyof Type['fields']]: Type['fields'][Name] extends Kind ? Name : never;
}[keyof Type['fields']] &
  string;

type ComputedFields<Type extends RoleType> = NonNullable<Type['computed']>;
type ComputedName<Type extends RoleType, Result> = {
  [Name in keyof ComputedFields<Type>]: ComputedFields<Type>[Name] extends { readonly type: Result } ? Name : never;
}[keyof ComputedFields<Type>];

export type TargetOf<Field> = Field extends ReferenceField<infer Target> ? Target : never;

/** Flattens to an anonymous object type, which `tsc` can write into the declarations of a program that uses ours. */
type Simplify<Intersection> = { [Name in keyof Intersection]: Intersection[Name] };

interface ItemBase<Type extends string> {
  readonly id: string;
  readonly type: Type;
  readonly name: string;
  readonly description?: string;
  /** The names from the directory down to this item, following owners and not links. */
  readonly path: readonly string[];
  readonly version: number;
  /** ISO 8601, in UTC. */
  readonly createdAt: string;
  readonly updatedAt: string;
}

interface RoleBase<Type extends string> extends ItemBase<Type> {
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
} & { readonly [Name in FieldName<Type, FlagField>]: boolean } & {
  readonly [Name in FieldName<Type, PersonField>]?: { readonly id: string; readonly name: string };
};

type ComputedValues<Type extends RoleType> = { readonly [Name in ComputedName<Type, 'String'>]?: string } & {
  readonly [Name in ComputedName<Type, 'String!'>]: string;
} & { readonly [Name in ComputedName<Type, 'Boolean!'>]: boolean };

/**
 * A role of one type. Each field has its given value, else its derived one.
 *
 * @example
 * type Badge = RoleOf<typeof badge>;
 */
export type RoleOf<Type extends RoleType> = Type extends unknown
  ? Simplify<RoleBase<Type['type']> & FieldValues<Type> & ComputedValues<Type>>
  : never;

/**
 * An email address, with its parts.
 *
 * @example
 * const email: Email | undefined = await directory.find({ id: user.id }, 'emails', 'work');
 */
export type Email = RoleOf<typeof email>;
/**
 * A postal address, with its phone and fax numbers.
 *
 * @example
 * const home: Location | undefined = await directory.find({ id: user.id }, 'locations', 'home');
 */
export type Location = RoleOf<typeof location>;
/**
 * An account on a computer. Only `getSecret` returns its password.
 *
 * @example
 * const loginOf = ({ username, hostname }: System) => `${username}@${hostname}`;
 */
export type System = RoleOf<typeof system>;

/**
 * A user, with the roles in their default collections.
 *
 * @example
 * const addressesOf = (user: User) => user.emails.map((email) => email.address);
 */
export type User<Own extends RoleType = never> = BesideOwn<
  Own,
  RoleOf<UserType> & {
    /** For an `<img>`, if a handler of this directory is at the `publicUrl`. */
    readonly photoUrl?: string;
    /** The `phones` of the user's `locations`. */
    readonly phoneNumbers: readonly {
      readonly label: string;
      readonly number: string;
      readonly e164?: string;
      readonly location: { readonly id: string; readonly name: string };
    }[];
  }
> &
  FieldValues<OwnUserType<Own>> & {
    readonly [Type in HeldType<Own> as Type['collection']['name']]: readonly RoleOf<Type>[];
  };

/**
 * Any role. Its `type` tells which.
 *
 * @example
 * const labelOf = (role: Role) => (role.type === 'email' ? role.address : role.name);
 */
export type Role<Own extends RoleType = never> = User<Own> | RoleOf<HeldType<Own>>;

/**
 * A named set of roles of one type, such as a group or a user's emails.
 *
 * @example
 * const isGroup = (collection: Collection) => collection.itemType === 'user';
 */
export interface Collection<Own extends RoleType = never> extends ItemBase<KnownType<Own>['collection']['type']> {
  /** The type of its roles. */
  readonly itemType: KnownType<Own>['type'];
  /** The users who manage its members. Left out if there are none. */
  readonly owners?: readonly { readonly id: string; readonly name: string }[];
  /** Under a policy, it exists only for its members, its owners and maintainers. */
  readonly private?: true;
}

/**
 * The root, a collection or a role. Its `type` tells which.
 *
 * @example
 * const isRoot = (item: Item) => item.type === 'directory';
 */
export type Item<Own extends RoleType = never> = Simplify<ItemBase<'directory'>> | Collection<Own> | Role<Own>;

type TypeByName<Type extends RoleType, Name> = Type extends unknown
  ? Name extends Type['type'] | Type['collection']['name']
    ? Type
    : never
  : never;

/** The role that `email` or `emails` stands for, and any role for a name that is no type's. */
export type RoleByName<Own extends RoleType, Name> = Name extends 'user' | 'users'
  ? User<Own>
  : [TypeByName<HeldType<Own>, Name>] extends [never]
    ? Role<Own>
    : RoleOf<TypeByName<HeldType<Own>, Name>>;
