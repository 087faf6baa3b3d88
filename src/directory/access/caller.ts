import { type Item, type Key, keyOfId } from '../../model/item/item.js';
import { normaliseName } from '../../model/item/names.js';
import { hasKey, type SourceKey } from '../../model/person/source-keys.js';
import { type Condition, equals } from '../../model/query/condition.js';
import { user } from '../../model/roles/user.js';
import type { Scope } from '../../model/scope.js';
import { fold, isStorable } from '../../model/text.js';
import type { Reader } from '../../store/repository.js';
import { replacedAt } from './replacements.js';

/** The user whom a caller acts as. A binding with `replacedAt` ends when that user is next replaced. */
type UserBinding =
  | { readonly id: string; readonly replacedAt?: Key }
  | { readonly subject: string }
  | { readonly name: string }
  | { readonly key: SourceKey };

/** Who is calling. The directory trusts it, so the code that builds one must have checked the credentials. */
export interface Caller {
  /** The change log records it: a token's name, or a JWT's subject. */
  readonly name?: string;
  readonly scope: Scope;
  readonly user?: UserBinding;
  /** The caller is no maintainer unless a policy says so. Without one, they write only their own user. */
  readonly confined?: boolean;
  /** For one of the store's tokens. A policy names a token by it. */
  readonly tokenHash?: string;
}

/** The caller with full rights: a program that opens the store itself, or a client of a server without credentials. */
export const OWNER: Caller = { scope: 'admin' };

/** Undefined if the caller is bound to nobody, or to someone who is no longer there. */
export async function boundUserOf(reader: Reader, { user: binding }: Caller): Promise<Item | undefined> {
  if (!binding) return undefined;
  if ('subject' in binding) return findByUnique(reader, user.type, 'subject', binding.subject);
  if ('name' in binding) return userNamed(reader, binding.name);
  if ('key' in binding) return isStorable(binding.key.value) ? onlyUser(reader, hasKey([binding.key])) : undefined;
  const [item] = await reader.items([keyOfId(binding.id) ?? 0]);
  if (item?.id !== binding.id) return undefined;
  const isSamePerson = binding.replacedAt === undefined || (await replacedAt(reader, item.key)) === binding.replacedAt;
  return isSamePerson ? item : undefined;
}

/** Whether the caller is bound by an id or a subject, which only an admin assigns. */
export function isMatchedByIdentity({ user: binding }: Caller): boolean {
  return binding !== undefined && ('id' in binding || 'subject' in binding);
}

/** Identity providers keep to no letter case, so another case will do if only one user has it. */
async function userNamed(reader: Reader, typed: string): Promise<Item | undefined> {
  if (!isStorable(typed)) return undefined;
  const name = normaliseName(typed);
  const where: Condition = { is: 'text', field: 'name', tests: [{ op: 'eq', operand: fold(name), folded: true }] };
  const users = (await usersWhere(reader, where)).filter((found) => found.name.toLowerCase() === name.toLowerCase());
  return users.length === 1 ? users[0] : users.find((found) => found.name === name);
}

async function onlyUser(reader: Reader, where: Condition): Promise<Item | undefined> {
  const users = await usersWhere(reader, where);
  return users.length === 1 ? users[0] : undefined;
}

async function usersWhere(reader: Reader, where: Condition): Promise<Item[]> {
  const [entries = []] = await reader.list({ scope: 'type', type: user.type, where, order: 'ADDED' }, [[]]);
  return entries.map(({ item }) => item);
}

/** The role that has this value in a unique field. */
export async function findByUnique(
  reader: Reader,
  type: string,
  field: string,
  value: string,
): Promise<Item | undefined> {
  if (!isStorable(value)) return undefined;
  const query = { scope: 'type', type, where: equals(field, value), order: 'ADDED', limit: 1 } as const;
  return (await reader.list(query, [[]]))[0]?.[0]?.item;
}
