import type { StoredToken } from '../../formats/backup/entries.js';
import { badInput, quote, RolebookError } from '../../model/errors.js';
import { type Item, type ItemRef, isUser, keyOfId } from '../../model/item/item.js';
import { nameFault, normaliseName } from '../../model/item/names.js';
import type { Scope } from '../../model/scope.js';
import { compareText } from '../../model/text.js';
import type { Reader } from '../../store/repository.js';
import type { Transaction, TransactionWork } from '../write/transaction.js';
import { recordAccessChange } from './audit.js';
import { boundUserOf, type Caller } from './caller.js';
import { replacedAt } from './replacements.js';
import { checkScope } from './rights.js';
import { newToken, revokeTokens, storedTokens, storeToken } from './tokens.js';

export interface TokenInput {
  readonly name: string;
  readonly scope: Scope;
  /** The user to bind it to, or their name. */
  readonly user?: string | ItemRef | null;
  /** Milliseconds since 1970. */
  readonly expiresAt?: number | null;
}

export interface TokenInfo {
  readonly name: string;
  readonly scope: Scope;
  /** Null if the user it was bound to was removed or replaced. */
  readonly user?: Item | null;
  readonly createdAt: number;
  readonly expiresAt?: number;
}

/** The store's bearer tokens, for an admin. Only their hashes are kept. */
export class TokenAdmin {
  constructor(
    private readonly reader: Reader,
    private readonly caller: Caller,
    private readonly transact: <T>(work: TransactionWork<T>) => Promise<T>,
  ) {}

  /** Returns the token's text, which cannot be read again later. */
  async create(input: TokenInput): Promise<string> {
    return (await this.issue(input)).secret;
  }

  async issue({ name: typed, scope, user, expiresAt }: TokenInput): Promise<{ secret: string; token: TokenInfo }> {
    checkScope(this.caller, 'admin', 'create a token');
    const name = normaliseName(typed);
    const fault = name === '' ? 'it is blank' : nameFault(name);
    if (fault) throw badInput(`Cannot call a token ${quote(typed)}: ${fault}.`);
    if ((expiresAt ?? 1) < 1) throw badInput('A token cannot expire before 1970.', 'expiresAt');
    const [secret, hash] = newToken();
    return this.transact(async (transaction) => {
      const { writer, rights, now } = transaction;
      if ((await storedTokens(writer)).some((other) => other.name === name))
        throw new RolebookError(
          'NAME_TAKEN',
          `There is a token ${quote(name)} already. Revoke it, or pick another name.`,
        );
      const holder = user === undefined || user === null ? undefined : await holderOf(transaction, user);
      const binding = holder && { id: holder.id, replacedAt: await replacedAt(writer, holder.key) };
      const token = { name, scope, createdAt: now, expiresAt: expiresAt ?? undefined };
      await storeToken(writer, { ...token, hash, user: binding });
      await recordAccessChange(writer, rights, { action: 'TOKEN_CREATED', token: name, tokenUser: holder?.key });
      return { secret, token: { ...token, user: holder } };
    });
  }

  async list(): Promise<TokenInfo[]> {
    checkScope(this.caller, 'admin', 'list tokens');
    const tokens = (await storedTokens(this.reader)).sort((left, right) => compareText(left.name, right.name));
    const infos: TokenInfo[] = [];
    for (const { name, scope, user, createdAt, expiresAt } of tokens)
      infos.push({
        name,
        scope,
        user: user && ((await boundUserOf(this.reader, { scope, user })) ?? null),
        createdAt,
        expiresAt,
      });
    return infos;
  }

  /** Returns whether there was such a token. */
  async revoke(typed: string): Promise<boolean> {
    checkScope(this.caller, 'admin', 'revoke a token');
    const isNamed = ({ name }: StoredToken): boolean => name === normaliseName(typed);
    return this.transact(async ({ writer, rights }) => {
      const token = (await storedTokens(writer)).find(isNamed);
      if (!token) return false;
      const tokenUser = token.user && keyOfId(token.user.id);
      await recordAccessChange(writer, rights, { action: 'TOKEN_REVOKED', token: token.name, tokenUser });
      return revokeTokens(writer, isNamed);
    });
  }
}

async function holderOf({ tree }: Transaction, user: string | ItemRef): Promise<Item> {
  const holder = await (typeof user === 'string' ? tree.resolve({ path: ['users', user] }) : tree.require(user));
  if (holder && isUser(holder)) return holder;
  const name = typeof user === 'string' ? user : (holder?.name ?? '');
  throw new RolebookError('NOT_FOUND', `There is no user ${quote(name)} to bind the token to. Check the spelling.`);
}
