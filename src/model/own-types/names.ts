import { email } from '../roles/email.js';
import { location } from '../roles/location.js';
import type { RoleType } from '../roles/role-type.js';
import { identifierFault } from '../roles/role-type.js';
import { system } from '../roles/system.js';
import { user } from '../roles/user.js';
import { capitalise } from '../text.js';

// The names that an own type cannot take: those of release 1's schema. Never add to these lists.

export type RoleTypeNames = Pick<RoleType, 'type' | 'collection'>;

const words = (text: string): readonly string[] => text.trim().split(/\s+/);

/** The fields that every role, its input, its filter or its changes have. */
export const RESERVED_FIELDS: readonly string[] = words(`
  id name description type path parent user collection collections find version createdAt updatedAt externalId
  attributes explicit memberOf and or not attribute link`);

const ROOT_FIELDS = words('changes directory export groups item node nodes viewer');

const SCHEMA_TYPES = words(`
  Query Mutation Subscription Boolean Float ID Int String DateTime FieldSet Node Item ItemRef Directory PageInfo
  Collection CollectionPayload Role RoleOrder RolePayload UserOrder Attribute MembershipFilter Change ChangeKind
  FieldChange Scope Viewer Step ColumnMapping FileContent FileFormat ImportNotice ImportedColumn
  AddCollectionInput UpdateCollectionInput RemoveCollectionInput AddRoleInput AddRolePayload UpdateRoleInput
  RenameRoleInput RemoveRoleInput MoveItemInput MoveItemPayload CreateUserPayload ApplyInput ApplyPayload
  EraseUserInput EraseUserPayload ImportFileInput ImportFilePayload UndoInput UndoPayload
  AttributeInput AttributeFilter IntFilter StringFilter StringListFilter ChangeConnection ChangeEdge
  CollectionConnection CollectionEdge RoleConnection RoleEdge RoleFilter RoleInput RolePatch`);

const USER_FIELDS = [
  ...([
    'nickname',
    'firstName',
    'initials',
    'prefix',
    'surname',
    'fullName',
    'formalName',
    'courtesy',
    'titles',
  ] as const),
  ...(['gender', 'language', 'charset', 'dateOfBirth', 'birth', 'age', 'subject', 'isMale', 'isFemale'] as const),
];
export type ReservedUserField = (typeof USER_FIELDS)[number];

/** Why an own type cannot have its names beside the built-in types and `others`. */
export function clashOf(own: RoleTypeNames, others: readonly RoleTypeNames[]): string | undefined {
  const { type, collection } = own;
  const fault = spellingsOf(own).map(identifierFault).find(Boolean);
  if (fault) return fault;
  if (collection.type === type) return 'give the collection a type that differs from the type of its roles';
  const known = [user, email, location, system, ...others];
  for (const other of known) {
    // Files name types in any letter case.
    const theirs = spellingsOf(other).map((name) => name.toLowerCase());
    const shared = spellingsOf(own).find((name) => theirs.includes(name.toLowerCase()));
    if (shared) return `"${shared}" already stands for the role type "${other.type}", so pick another name`;
  }
  const typeNames = [...SCHEMA_TYPES, ...known.flatMap(typeNamesOf)];
  const typeName = typeNamesOf(own).find((name) => typeNames.includes(name));
  if (typeName) return `the GraphQL schema has a type "${typeName}" already, so pick another name`;
  if (RESERVED_FIELDS.includes(type)) return `filters and inputs use "${type}" already, so pick another name`;
  if (collection.type === 'directory') return '"directory" is the type of the root, so pick another for the collection';
  if (![...RESERVED_FIELDS, ...USER_FIELDS, ...ROOT_FIELDS].includes(collection.name)) return undefined;
  return `User or Query has a field "${collection.name}" already, so pick another name for the collection`;
}

function spellingsOf({ type, collection }: RoleTypeNames): string[] {
  return [type, collection.type, collection.name];
}

function typeNamesOf({ type }: RoleTypeNames): string[] {
  return ['', 'Connection', 'Edge', 'Filter', 'ListFilter', 'Input', 'Patch'].map((end) => capitalise(type) + end);
}
