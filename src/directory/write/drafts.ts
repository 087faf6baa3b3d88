import { appendTo } from '../../formats/maps.js';
import { quote, RolebookError } from '../../model/errors.js';
import { type Attribute, type Item, isUser, type Values } from '../../model/item/item.js';
import { checkName, nameFrom } from '../../model/item/names.js';
import { limits } from '../../model/limits.js';
import { markOwn, unmarked } from '../../model/own-types/own-mark.js';
import { type FieldInput, patchAttributes, patchGiven } from '../../model/roles/given.js';
import { applyMirrors } from '../../model/roles/mirrors.js';
import type { Given, RoleType } from '../../model/roles/role-type.js';
import { user } from '../../model/roles/user.js';
import { checkAndSealFields, checkAttributesLength } from './field-checks.js';
import type { Transaction } from './transaction.js';

/** The fields of a role, or of a patch, as a caller sends them. A user's also hold lists of other roles. */
export interface RoleFieldsInput extends FieldInput {
  readonly name?: string | null;
  readonly attributes?: readonly Attribute[] | null;
}

/** A role that has passed every check that needs no store. */
export interface Draft {
  readonly roleType: RoleType;
  readonly name: string;
  readonly nameIsDerived: boolean;
  readonly given: Values;
  readonly attributes: readonly Attribute[];
  /** For a user: the roles for their default collections. */
  readonly held: readonly Draft[];
}

/** The parts of a new item that do not depend on where it is put. */
export type ItemContent = Pick<Item, 'kind' | 'type' | 'name' | 'given' | 'hasAttributes'>;

type AnyGiven = Given<RoleType['fields']>;
type Stamp = Pick<Item, 'key' | 'id' | 'position' | 'version' | 'createdAt' | 'updatedAt'>;

/** An item without derived values. The fields are listed, since that is many times quicker than a spread. */
export function buildItem(parent: Pick<Item, 'key' | 'user'> | undefined, content: ItemContent, stamp: Stamp): Item {
  const { kind, type, name, given, hasAttributes } = content;
  const { key, id, position, version, createdAt, updatedAt } = stamp;
  return {
    key,
    id,
    kind,
    type,
    name,
    parent: parent?.key,
    user: isUser(content) ? key : parent?.user,
    position,
    version,
    createdAt,
    updatedAt,
    given,
    derived: {},
    hasAttributes,
  };
}

export function roleTypeNamed({ catalog }: Transaction, type: string): RoleType {
  const roleType = catalog.named(unmarked(type));
  if (roleType) return roleType;
  throw new RolebookError('BAD_USER_INPUT', `There is no role type ${quote(type)}.`);
}

export function draftRole(transaction: Transaction, roleType: RoleType, input: RoleFieldsInput): Draft {
  const given = patchGiven(roleType, checkAndSealFields(transaction, roleType, input));
  const nameIsDerived = input.name === undefined || input.name === null;
  const name = checkName(input.name ?? nameFrom(roleType.defaultName?.(given as AnyGiven) ?? ''), 'role');
  const heldTypes = roleType.type === user.type ? transaction.catalog.held : [];
  const held = heldTypes.flatMap((type) => draftHeld(transaction, type, input, name));
  const sent = patchAttributes(input.attributes ?? []);
  const attributes = roleType.type === user.type ? applyMirrors(input, sent) : sent;
  checkAttributesLength(transaction.limits, name, attributes);
  return { roleType, name, nameIsDerived, given, attributes, held };
}

function draftHeld(transaction: Transaction, roleType: RoleType, input: RoleFieldsInput, userName: string): Draft[] {
  const inputs = heldInputs(input, roleType);
  checkHeldCount(inputs.length, userName, roleType);
  const names = new Set<string>();
  return inputs.map((fields) => {
    const draft = draftRole(transaction, roleType, fields);
    if (names.has(draft.name)) {
      const place = `users/${userName}/${roleType.collection.name}`;
      throw new RolebookError(
        'NAME_TAKEN',
        `Cannot add ${quote(draft.name)} twice to ${place}. Give each its own name.`,
      );
    }
    names.add(draft.name);
    return draft;
  });
}

/** If a user has a field of ours with the name of an own type's collection, the roles come under the marked name. */
function heldInputs(input: RoleFieldsInput, { collection: { name } }: RoleType): readonly RoleFieldsInput[] {
  const key = markOwn(name) in input || name in user.fields ? markOwn(name) : name;
  return (input[key] ?? []) as readonly RoleFieldsInput[];
}

export function checkHeldCount(count: number, userName: string, { collection }: RoleType): void {
  if (count <= limits.rolesInDefaultCollection) return;
  throw new RolebookError(
    'LIMIT_EXCEEDED',
    `users/${userName}/${collection.name} can hold at most ${limits.rolesInDefaultCollection} roles. Put the others in a collection of another name.`,
  );
}

export function heldByType({ held }: Draft): Map<RoleType, Draft[]> {
  const byType = new Map<RoleType, Draft[]>();
  for (const draft of held) appendTo(byType, draft.roleType, draft);
  return byType;
}

export function contentOf({ roleType, name, given, attributes }: Draft): ItemContent {
  return { kind: 'role', type: roleType.type, name, given, hasAttributes: attributesFlag(attributes) };
}

export function attributesFlag(attributes: readonly Attribute[]): true | undefined {
  return attributes.length > 0 || undefined;
}

export function defaultCollection({ collection }: RoleType): ItemContent {
  return { kind: 'collection', type: collection.type, name: collection.name, given: {} };
}
