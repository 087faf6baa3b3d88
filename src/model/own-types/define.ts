import { derived, type Fields, list, reference, text } from '../roles/fields.js';
import { COMMON_FIELDS, type DeriveContext, type Given, type RoleType } from '../roles/role-type.js';
import { checkDefinition, TARGETS } from './check-definition.js';

export interface ListFieldOptions {
  /** Lets `users(search:)` find the user by this field's words, or by any run of its digits. */
  readonly search?: 'words' | 'digits';
}

export interface DerivedFieldOptions extends ListFieldOptions {
  /** Keeps an index, so that `eq`, `in` and `startsWith` filters need no scan. */
  readonly indexed?: boolean;
}

export interface TextFieldOptions<IsRequired extends boolean> extends DerivedFieldOptions {
  /** A new role must have it, and an update cannot clear it. */
  readonly required?: IsRequired;
  /** Returns the text as it is to be stored. To refuse it, throw an error whose message says what to give instead. */
  readonly check?: (text: string) => string;
}

// A program that exports a role type writes these names in its own declarations. Their members are ours to change.

export interface TextField<IsRequired extends boolean = boolean> {
  readonly kind: 'text';
  readonly description: string;
  readonly writable: true;
  readonly required: IsRequired;
}

export interface DerivedField {
  readonly kind: 'text';
  readonly description: string;
  readonly writable: false;
}

export interface ListField {
  readonly kind: 'list';
  readonly description: string;
}

export interface ReferenceField<Target extends keyof typeof TARGETS> {
  readonly kind: 'reference';
  readonly description: string;
  readonly target: (typeof TARGETS)[Target];
}

/** The kinds of field that a role type of your own can have. */
export const field = {
  /** Text that can be given. `derive` may supply it when it is not. */
  text<const IsRequired extends boolean = false>(
    description: string,
    options?: TextFieldOptions<IsRequired>,
  ): TextField<IsRequired> {
    return text(description, { required: false, ...options }) as TextField<IsRequired>;
  },
  /** Text that only `derive` supplies. */
  derived(description: string, options?: DerivedFieldOptions): DerivedField {
    return derived(description, options);
  },
  /** A list of texts. */
  list(description: string, options?: ListFieldOptions): ListField {
    return list(description, options);
  },
  /** One of the user's emails, locations or systems. It is given by its name. */
  reference<Target extends keyof typeof TARGETS>(target: Target, description: string): ReferenceField<Target> {
    return reference(TARGETS[target], description);
  },
};

export interface OwnRoleTypeDefinition<F extends Fields, Type extends string, Collection> {
  /** In camel case, such as `sshKey`. With a capital, it names the GraphQL type. */
  readonly type: Type;
  readonly description: string;
  /** The type of the collections that hold these roles, and the name of a user's default one. */
  readonly collection: Collection;
  readonly fields: F;
  /**
   * Values for the fields that were not given. They are stored, so it must depend on nothing but its argument. It runs
   * again whenever the role, its user or a referenced role changes.
   */
  derive?(context: DeriveContext<F>): Given<F>;
  /** 1 by default. Raise it when `derive` changes, and the stored roles are derived again at the next start. */
  readonly version?: number;
}

/** Defines a kind of role, for the option `roleTypes`. Throws a `TypeError` that names any fault in the definition. */
export function defineRoleType<
  const F extends Fields,
  const Type extends string,
  const Collection extends RoleType['collection'],
>(definition: OwnRoleTypeDefinition<F, Type, Collection>): RoleType<F, Type, Collection, Record<never, never>> {
  checkDefinition(definition);
  // No field of an own type is `always`, so what `derive` returns is all that is derived.
  const checked = definition as unknown as RoleType<F, Type, Collection, Record<never, never>>;
  return { ...checked, fields: { ...COMMON_FIELDS, ...definition.fields } };
}
