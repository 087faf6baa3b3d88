import { type Item, isSame } from '../../model/item/item.js';
import { deriveRole, deriveUser } from '../../model/roles/derive.js';
import { withMirrors } from '../../model/roles/mirrors.js';
import { user } from '../../model/roles/user.js';
import { scanPages } from '../read/scan.js';
import type { Transaction } from '../write/transaction.js';

/** Storing a user, with their search words, takes about as long as checking this many other roles. */
const ROLES_PER_USER = 8;
/** Attributes are read for few users at a time, since each may have a photo. */
const USERS_PER_READ = 26;

/**
 * Derives every role again, and gives each user a new listing. Versions do not rise and nothing is logged, since no
 * given value changes.
 */
export async function rederiveAll(transaction: Transaction, onProgress: (share: number) => void): Promise<void> {
  const { catalog, rederiver, writer } = transaction;
  const weightOf = (type: string): number => (type === user.type ? ROLES_PER_USER : 1);
  let [done, total] = [0, 0];
  for (const { type } of catalog.all)
    total += weightOf(type) * ((await writer.count({ scope: 'type', type }, [[]]))[0] ?? 0);

  // Users come first, since their roles derive from them.
  for (const { type } of catalog.all) {
    for await (const page of scanPages(writer, { scope: 'type', type }, [[]])) {
      const roles = page.map(({ item }) => item);
      await (type === user.type ? rederiveUsers : rederiveRoles)(transaction, roles);
      done += weightOf(type) * roles.length;
      onProgress(done / total);
    }
  }
  // These are the users who hold a copy of someone else's role, which has changed.
  await rederiver.flush();
}

async function rederiveUsers(transaction: Transaction, users: readonly Item[]): Promise<void> {
  const { catalog, writer } = transaction;
  for (let start = 0; start < users.length; start += USERS_PER_READ) {
    const some = users.slice(start, start + USERS_PER_READ);
    const keys = some.flatMap(({ key, hasAttributes }) => (hasAttributes ? key : []));
    const attributes = keys.length > 0 ? await writer.attributes(keys) : [];
    for (const stored of some) {
      const mirrored = withMirrors(stored, attributes[keys.indexOf(stored.key)] ?? []);
      await transaction.store(deriveUser(catalog, mirrored, stored.held ?? {}));
    }
  }
}

async function rederiveRoles({ catalog, rederiver, writer }: Transaction, roles: readonly Item[]): Promise<void> {
  const keys = [...new Set(roles.flatMap((role) => role.user ?? []))];
  const owners = new Map((await writer.items(keys)).map((owner) => [owner?.key, owner]));
  const changed = roles.flatMap((stored) => {
    const role = deriveRole(catalog, stored, owners.get(stored.user));
    return isSame(stored.derived, role.derived) ? [] : role;
  });
  for (const item of changed) await writer.update({ item });
  await rederiver.touchLinkers(changed);
}
