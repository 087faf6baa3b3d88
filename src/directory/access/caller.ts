import { type Item, type Key, keyOfId } from '../../model/item/item.js';
import { equals } from '../../model/query/condition.js';
import { user } from '../../model/roles/user.js';
import type { Scope } from '../../model/scope.js';
import { isStorable } from '../../model/text.js';
import type { Reader } from '../../store/repository.js';
import { replacedAt } from './replacements.js';

/** Names the user whom a caller is. With `replacedAt`, it holds only until the user is next replaced. */
type Binding = { readonly id: string; readonly replacedAt?: Key } | { readonly subject: string };

/** Who is calling. Whoever makes one has checked their credentials. */
export interface Caller {
  /** The change log records it: a token's name, or a JWT's subject. */
  readonly name?: string;
  readonly scope: Scope;
  readonly user?: Binding;
  /** With the scope `write`: they change only their own user, and what it owns. */
  readonly confined?: boolean;
}

/** Whoever can open the store itself, or reach an open server. */
export const OWNER: Caller = { scope: 'admin' };

/** Undefined if the caller is bound to nobody, or to someone who is no longer there. */
export async function userOf(reader: Reader, { user: binding }: Caller): Promise<Item | undefined> {
  if (!binding) return undefined;
  if ('subject' in binding) return withUnique(reader, user.type, 'subject', binding.subject);
  const [item] = await reader.items([keyOfId(binding.id) ?? 0]);
  if (item?.id !== binding.id) return undefined;
  const isSamePerson = binding.replacedAt === undefined || (await replacedAt(reader, item.key)) === binding.replacedAt;
  return isSamePerson ? item : undefined;
}

/** The role that has this value in a unique field. */
export async function withUnique(
  reader: Reader,
  type: string,
  field: string,
  value: string,
): Promise<Item | undefined> {
  if (!isStorable(value)) return undefined;
  const query = { scope: 'type', type, where: equals(field, value), order: 'ADDED', limit: 1 } as const;
  return (await reader.list(query, [[]]))[0]?.[0]?.item;
}
