import type { ReferenceField, StoredOptions, TextField } from '../roles/fields.js';
import { derived, type Fields, list, reference, text } from '../roles/fields.js';
import type { DeriveContext, Given, RoleType, RoleTypeDefinition } from '../roles/role-type.js';
import { createRoleType } from '../roles/role-type.js';
import { checkDefinition, TARGETS } from './check-definition.js';

export interface TextFieldOptions<IsRequired extends boolean> extends StoredOptions {
  /** A new role must have it, and an update cannot clear it. */
  readonly required?: IsRequired;
  /** Returns the text as it is to be stored. To refuse it, throw an error whose message says what to give instead. */
  readonly check?: (text: string) => string;
}

// A program that exports a role type writes these names in its own declarations. Their members are ours to change.

/**
 * A field of text that can be given.
 *
 * @example
 * const serial: TextField<true> = field.text('The number of the badge.', { required: true });
 */
export interface OwnTextField<IsRequired extends boolean = boolean> extends TextField {
  readonly writable: true;
  readonly required: IsRequired;
}

/**
 * A field that names one of the user's emails, locations or systems.
 *
 * @example
 * const site: ReferenceField<'location'> = field.reference('location', 'Where the badge works.');
 */
export interface OwnReferenceField<Target extends keyof typeof TARGETS>
  extends ReferenceField<(typeof TARGETS)[Target]> {}

/**
 * The kinds of field that a role type of your own can have.
 *
 * @example
 * const fields = {
 *   serial: field.text('Its number.', { required: true, indexed: true }),
 *   doors: field.list('What it opens.'),
 * };
 */
export const field = {
  /** Text that can be given. `derive` may supply it when it is not. */
  text<const IsRequired extends boolean = false>(
    description: string,
    options?: TextFieldOptions<IsRequired>,
  ): OwnTextField<IsRequired> {
    return text(description, { required: false, ...options }) as OwnTextField<IsRequired>;
  },
  /** Text that only `derive` supplies. */
  derived,
  /** A list of texts. */
  list,
  /** One of the user's emails, locations or systems. It is given by its name. */
  reference<Target extends keyof typeof TARGETS>(target: Target, description: string): OwnReferenceField<Target> {
    return reference(TARGETS[target], description);
  },
};

export interface OwnRoleTypeDefinition<F extends Fields, Type extends string, Collection extends RoleType['collection']>
  extends Pick<RoleTypeDefinition<F, Type, Collection>, 'type' | 'description' | 'collection' | 'fields' | 'version'> {
  /**
   * Values for the fields that were not given. They are stored, so it must depend on nothing but its argument. It runs
   * again whenever the role, its user or a referenced role changes.
   */
  derive?(context: DeriveContext<F>): Given<F>;
}

/**
 * Defines a kind of role, for the option `roleTypes`. Throws a `TypeError` that names any fault in the definition.
 *
 * @example
 * const badge = defineRoleType({
 *   type: 'badge',
 *   description: 'A door pass.',
 *   collection: { type: 'wallet', name: 'badges' },
 *   fields: { serial: field.text('Its number.'), label: field.derived('What is printed on it.') },
 *   derive: ({ user }) => ({ label: user?.fullName }),
 * });
 * const directory = await openDirectory({ db: 'memory', roleTypes: [badge] });
 */
export function defineRoleType<
  const F extends Fields,
  const Type extends string,
  const Collection extends RoleType['collection'],
>(definition: OwnRoleTypeDefinition<F, Type, Collection>): RoleType<F, Type, Collection, Record<never, never>> {
  checkDefinition(definition);
  // No field of an own type is `always`, so what `derive` returns is all that is derived.
  return createRoleType(definition as RoleTypeDefinition<F, Type, Collection, Record<never, never>>);
}
