import type { ListField, ReferenceField, TextField, YearsField } from '../../model/roles/fields.js';
import type { RoleType } from '../../model/roles/role-type.js';
import type { UserStatus } from '../../model/roles/status.js';
import type { ItemRef } from './inputs.js';
import type { BesideOwn, FieldName, HeldType, OwnUserType, TargetOf, UserType } from './items.js';

// The filters of schema.graphql. All conditions that are given must hold.

interface Comparisons<Value> {
  readonly eq?: Value;
  readonly in?: readonly Value[];
  readonly lt?: Value;
  readonly lte?: Value;
  readonly gt?: Value;
  readonly gte?: Value;
  readonly isNull?: boolean;
}

interface TextFilter extends Comparisons<string> {
  readonly startsWith?: string;
  readonly endsWith?: string;
  readonly contains?: string;
  /** Ignore letter case and accents. */
  readonly insensitive?: boolean;
}

interface ListFilter<Filter> {
  readonly some?: Filter;
  readonly every?: Filter;
  readonly none?: Filter;
}

interface CommonFilter {
  readonly name?: TextFilter;
  readonly description?: TextFilter;
  readonly externalId?: TextFilter;
  readonly attribute?: { readonly key: string; readonly value?: TextFilter };
  readonly memberOf?: { readonly collection: ItemRef; readonly deep?: boolean };
}

type FieldFilters<Own extends RoleType, Type extends RoleType> = {
  readonly [Name in FieldName<Type, TextField>]?: TextFilter;
} & { readonly [Name in FieldName<Type, ListField>]?: ListFilter<TextFilter> } & {
  readonly [Name in FieldName<Type, YearsField>]?: Comparisons<number>;
} & { readonly [Name in FieldName<Type, ReferenceField>]?: HeldFilter<Own, TargetOf<Type['fields'][Name]>> };

/**
 * Conditions on a user, and on the roles in their default collections.
 *
 * @example
 * const where: UserFilter = { surname: { startsWith: 'Love' }, emails: { some: { domain: { eq: 'example.org' } } } };
 */
export type UserFilter<Own extends RoleType = never> = BesideOwn<
  Own,
  CommonFilter &
    FieldFilters<Own, UserType> & {
      readonly manager?: UserFilter<Own>;
      readonly hasManager?: boolean;
    }
> &
  FieldFilters<Own, OwnUserType<Own>> & {
    readonly [Type in HeldType<Own> as Type['collection']['name']]?: ListFilter<HeldFilter<Own, Type>>;
  } & {
    readonly and?: readonly UserFilter<Own>[];
    readonly or?: readonly UserFilter<Own>[];
    readonly not?: UserFilter<Own>;
  };

type HeldFilter<Own extends RoleType, Type extends RoleType> = CommonFilter &
  FieldFilters<Own, Type> & {
    readonly user?: UserFilter<Own>;
    readonly and?: readonly HeldFilter<Own, Type>[];
    readonly or?: readonly HeldFilter<Own, Type>[];
    readonly not?: HeldFilter<Own, Type>;
  };

/**
 * Conditions on a role of any type. Those on a type's own fields stand under its name.
 *
 * @example
 * const match: RoleFilter = { email: { domain: { eq: 'example.org' } } };
 */
export type RoleFilter<Own extends RoleType = never> = CommonFilter & {
  readonly [Type in HeldType<Own> as Type['type']]?: HeldFilter<Own, Type>;
} & {
  readonly user?: UserFilter<Own>;
  readonly and?: readonly RoleFilter<Own>[];
  readonly or?: readonly RoleFilter<Own>[];
  readonly not?: RoleFilter<Own>;
};

/** The options of `list`, by the name of a type's default collection. */
export type ListOptions<Own extends RoleType> = {
  readonly users: {
    readonly where?: UserFilter<Own>;
    /** What was typed in a search box. */
    readonly search?: string;
    readonly orderBy?: 'ADDED' | 'NAME' | 'SURNAME' | 'FULL_NAME' | 'RELEVANCE';
    readonly status?: UserStatus;
  };
} & {
  readonly [Type in HeldType<Own> as Type['collection']['name']]: {
    readonly where?: HeldFilter<Own, Type>;
    readonly orderBy?: 'ADDED' | 'NAME';
    readonly status?: UserStatus;
  };
};
