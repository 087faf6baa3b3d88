import { type Item, type Key, keyOfId } from '../../model/item/item.js';
import { equals } from '../../model/query/condition.js';
import { user } from '../../model/roles/user.js';
import type { Scope } from '../../model/scope.js';
import { isStorable } from '../../model/text.js';
import type { Reader } from '../../store/repository.js';
import { replacedAt } from './replacements.js';

/** The user whom a caller acts as. A binding with `replacedAt` ends when that user is next replaced. */
type UserBinding = { readonly id: string; readonly replacedAt?: Key } | { readonly subject: string };

/** Who is calling. The directory trusts it, so the code that builds one must have checked the credentials. */
export interface Caller {
  /** The change log records it: a token's name, or a JWT's subject. */
  readonly name?: string;
  readonly scope: Scope;
  readonly user?: UserBinding;
  /** Limits the scope `write` to the caller's own user, and the items that this user owns. */
  readonly confined?: boolean;
}

/** The caller with full rights: a program that opens the store itself, or a client of a server without credentials. */
export const OWNER: Caller = { scope: 'admin' };

/** Undefined if the caller is bound to nobody, or to someone who is no longer there. */
export async function boundUserOf(reader: Reader, { user: binding }: Caller): Promise<Item | undefined> {
  if (!binding) return undefined;
  if ('subject' in binding) return findByUnique(reader, user.type, 'subject', binding.subject);
  const [item] = await reader.items([keyOfId(binding.id) ?? 0]);
  if (item?.id !== binding.id) return undefined;
  const isSamePerson = binding.replacedAt === undefined || (await replacedAt(reader, item.key)) === binding.replacedAt;
  return isSamePerson ? item : undefined;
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
