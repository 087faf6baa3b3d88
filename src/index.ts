// With server.ts, storage.ts and testing.ts, the whole public surface. No export is ever removed.

export { openDirectory } from './library/open-directory.js';
export type { Directory, DirectoryOptions, ImportReport } from './library/types/directory.js';
export type { RoleFilter, UserFilter } from './library/types/filters.js';
export type { ItemRef, RoleInput, Step, UserInput } from './library/types/inputs.js';
export type {
  Collection,
  Email,
  Item,
  Location,
  Role,
  RoleOf,
  System,
  User,
  UserFields,
} from './library/types/items.js';
export { type ErrorCode, RolebookError } from './model/errors.js';
export type { Attribute } from './model/item/item.js';
export type { OwnReferenceField as ReferenceField, OwnTextField as TextField } from './model/own-types/define.js';
export { defineRoleType, field } from './model/own-types/define.js';
export type { DerivedField, ListField } from './model/roles/fields.js';
export type { RoleType } from './model/roles/role-type.js';
export type { Repository } from './store/repository.js';
