import { type Item, USERS_KEY } from '../../model/item/item.js';
import { normaliseName } from '../../model/item/names.js';
import type { Catalog } from '../../model/roles/catalog.js';
import { deriveUser } from '../../model/roles/derive.js';
import { email } from '../../model/roles/email.js';
import { patchGiven } from '../../model/roles/given.js';
import { location } from '../../model/roles/location.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { user } from '../../model/roles/user.js';
import { buildItem, type RoleFieldsInput } from '../write/drafts.js';

const NO_STAMP = { key: 0, id: '', position: 0, version: 0, createdAt: 0, updatedAt: 0 };

/** The user that an input would make, as far as they are compared. The name need not be free, or even filled in. */
export function unsavedUser(catalog: Catalog, input: RoleFieldsInput): Item {
  const roleOf = (roleType: RoleType, fields: RoleFieldsInput): Item => {
    const content = {
      type: roleType.type,
      name: normaliseName(fields.name ?? ''),
      given: patchGiven(roleType, fields),
    };
    return buildItem({ key: USERS_KEY, user: NO_STAMP.key }, { kind: 'role', ...content }, NO_STAMP);
  };
  const listOf = (field: string): RoleFieldsInput[] => (input[field] ?? []) as RoleFieldsInput[];
  const numbers = listOf('phoneNumbers').map(({ label, number }) => ({ name: label as string, phones: [number] }));
  const person = roleOf(user, { ...input, manager: undefined });
  return deriveUser(catalog, person, {
    [email.collection.name]: listOf(email.collection.name).map((fields) => roleOf(email, fields)),
    [location.collection.name]: [...listOf(location.collection.name), ...numbers].map((fields) =>
      roleOf(location, fields),
    ),
  });
}
