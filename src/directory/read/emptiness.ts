import { ROOT_KEY, USERS_KEY } from '../../model/item/item.js';
import type { Reader } from '../../store/repository.js';

export async function hasUsers(reader: Reader): Promise<boolean> {
  const [users = []] = await reader.list({ scope: 'members', order: 'ADDED', limit: 1 }, [[USERS_KEY]]);
  return users.length > 0;
}

/** Whether the store holds only the root and its collection `users`. */
export async function isEmpty(reader: Reader): Promise<boolean> {
  const collections = await reader.list({ scope: 'collections', order: 'ADDED', limit: 2 }, [[ROOT_KEY], [USERS_KEY]]);
  return collections.flat().length === 1 && !(await hasUsers(reader));
}
