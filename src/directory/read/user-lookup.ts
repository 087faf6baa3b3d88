// Finds one user by a key that a source gave them, or by an email address. It also finds those who have left.

import { quote, RolebookError } from '../../model/errors.js';
import { type Item, textOf } from '../../model/item/item.js';
import { hasValue, mayHaveValue } from '../../model/person/source-keys.js';
import { type Condition, isAmong } from '../../model/query/condition.js';
import { email } from '../../model/roles/email.js';
import { user } from '../../model/roles/user.js';
import { fold, isStorable } from '../../model/text.js';
import type { Loader } from './loader.js';

const KEYS_PER_READ = 100;

/** For each key, the user whose `externalId` it is, or else the one whom a source gave it. Several are an error. */
export async function usersWithKeys(
  loader: Loader,
  keys: readonly string[],
): Promise<(Item | RolebookError | undefined)[]> {
  const wanted = [...new Set(keys.filter(isStorable))];
  const owners = await rolesWhere(loader, user.type, isAmong('externalId', wanted));
  const found = new Map<unknown, Item[]>(owners.map((owner) => [textOf(owner, 'externalId'), [owner]]));
  const others = wanted.filter((key) => !found.has(key));
  for (let start = 0; start < others.length; start += KEYS_PER_READ) {
    const batch = others.slice(start, start + KEYS_PER_READ);
    const candidates = await rolesWhere(loader, user.type, { is: 'any', of: batch.map(mayHaveValue) });
    for (const key of batch)
      found.set(
        key,
        candidates.filter((candidate) => hasValue(candidate, key)),
      );
  }
  return keys.map((key) => onlyOne(found.get(key) ?? [], `the key ${quote(key)}`));
}

export async function userWithKey(loader: Loader, key: string): Promise<Item | undefined> {
  return orThrow((await usersWithKeys(loader, [key]))[0]);
}

/** The user who owns an email with this address, in any letter case. */
export async function userWithAddress(loader: Loader, typed: string): Promise<Item | undefined> {
  if (!isStorable(typed)) return undefined;
  const address = typed.trim();
  const tests = [{ op: 'eq', operand: fold(address), folded: true } as const];
  // Folding also drops accents, which tell two addresses apart.
  const emails = (await rolesWhere(loader, email.type, { is: 'text', field: 'address', tests })).filter(
    (role) => textOf(role, 'address')?.toLowerCase() === address.toLowerCase(),
  );
  const keys = [...new Set(emails.flatMap((role) => role.user ?? []))].slice(0, 2);
  const owners = (await Promise.all(keys.map(loader.item))).filter((owner) => owner !== undefined);
  return orThrow(onlyOne(owners, `the email address ${quote(address)}`));
}

async function rolesWhere(loader: Loader, type: string, where: Condition): Promise<Item[]> {
  return (await loader.list({ scope: 'type', type, where, order: 'ADDED' }, [])).map(({ item }) => item);
}

function onlyOne([first, second]: readonly Item[], what: string): Item | RolebookError | undefined {
  if (!first || !second) return first;
  const both = `${quote(first.name)} and ${quote(second.name)}`;
  return new RolebookError('AMBIGUOUS_NAME', `Several users have ${what}, such as ${both}. Ask by name or id.`);
}

function orThrow(found: Item | RolebookError | undefined): Item | undefined {
  if (found instanceof RolebookError) throw found;
  return found;
}
