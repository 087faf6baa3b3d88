import type { AccessChange } from '../../../formats/backup/entries.js';
import { quote, RolebookError } from '../../../model/errors.js';
import { type Item, isUser } from '../../../model/item/item.js';
import { normaliseName } from '../../../model/item/names.js';
import type { Reader } from '../../../store/repository.js';
import type { Tree } from '../../read/tree.js';
import type { TransactionWork } from '../../write/transaction.js';
import { accessChanges } from '../audit.js';
import type { Caller } from '../caller.js';
import { checkScope, Rights } from '../rights.js';
import { callerOf, storedTokens } from '../tokens.js';
import { type ExplainedValue, explain } from './explain.js';
import { policyText, setPolicy } from './set-policy.js';

/** The store's policy, for an admin. */
export class PolicyAdmin {
  constructor(
    private readonly reader: Reader,
    private readonly tree: Tree,
    private readonly caller: Caller,
    private readonly transact: <T>(work: TransactionWork<T>) => Promise<T>,
  ) {}

  /** As JSON. Undefined if there is none. */
  async get(): Promise<string | undefined> {
    checkScope(this.caller, 'admin', 'read the access policy');
    return policyText(this.reader, this.tree);
  }

  /** Without `json`, it clears the policy. Returns warnings. */
  async set(json: string | null | undefined): Promise<string[]> {
    checkScope(this.caller, 'admin', 'set the access policy');
    return this.transact((transaction) => setPolicy(transaction, json ?? undefined));
  }

  /** The changes to the policy and the tokens, oldest first. */
  async changes(): Promise<AccessChange[]> {
    checkScope(this.caller, 'admin', 'read the changes to tokens and the policy');
    return accessChanges(this.reader);
  }

  /** What a user who signs in, or a token, may do with each value of a person. */
  async explain(person: string, as: { readonly user: string } | { readonly token: string }): Promise<ExplainedValue[]> {
    checkScope(this.caller, 'admin', 'read the access policy');
    const caller: Caller =
      'token' in as
        ? await this.#token(as.token)
        : { scope: 'write', confined: true, user: { id: (await this.#user(as.user)).id } };
    const rights = await Rights.of(this.reader, caller);
    rights.checkAdmitted();
    return explain(this.tree, rights, await this.#user(person));
  }

  async #user(name: string): Promise<Item> {
    const found = await this.tree.resolve({ path: ['users', name] });
    if (found && isUser(found)) return found;
    throw new RolebookError('NOT_FOUND', `There is no user ${quote(name)}. Check the spelling.`);
  }

  async #token(name: string): Promise<Caller> {
    const token = (await storedTokens(this.reader)).find((stored) => stored.name === normaliseName(name));
    if (token) return callerOf(token);
    throw new RolebookError('NOT_FOUND', `There is no token ${quote(name)}. "rolebook token list" shows them.`);
  }
}
