import { quote, RolebookError } from '../../model/errors.js';
import { type Change, keyOf } from '../../model/item/change.js';
import { type Item, isSame, isUser, type Key } from '../../model/item/item.js';
import type { Scope } from '../../model/scope.js';
import type { Reader } from '../../store/repository.js';
import { boundUserOf, type Caller } from './caller.js';
import { replacedAt } from './replacements.js';

type Owned = Pick<Item, 'user'>;

/** What a caller may do at this moment. The rules on writing and on secrets are here, and `Visibility` has the rest. */
export class Rights {
  private constructor(
    readonly caller: Caller,
    readonly user: Item | undefined,
    private readonly replacedAt: Key,
  ) {}

  static async of(reader: Reader, caller: Caller): Promise<Rights> {
    const user = await boundUserOf(reader, caller);
    return new Rights(caller, user, user ? await replacedAt(reader, user.key) : 0);
  }

  /** A confined caller whose user no longer exists can only read. */
  get scope(): Scope {
    return this.isConfined && !this.user ? 'read' : this.caller.scope;
  }

  mayWrite(item: Owned): boolean {
    return this.scope !== 'read' && (!this.isConfined || this.#owns(item));
  }

  /** Whether the caller could have made a logged change. That lets them see its past values, and undo it. */
  couldHaveMade({ keys, before }: Change, transaction: string): boolean {
    if (this.scope === 'read') return false;
    const isAfterReplacement = keyOf({ id: transaction }) > this.replacedAt;
    const wasOwn = (ancestors: readonly Key[]): boolean => this.user !== undefined && ancestors.includes(this.user.key);
    return !this.isConfined || (isAfterReplacement && wasOwn(keys) && wasOwn(before?.line?.keys ?? keys));
  }

  mayReadSecrets(role: Owned): boolean {
    return this.scope === 'admin' || this.#owns(role);
  }

  checkWriter(): void {
    checkScope(this.caller, 'write', 'write');
    if (this.scope !== 'read') return;
    throw forbidden('Cannot write: these credentials belong to no user of the directory. Ask an admin to bind them.');
  }

  checkAdmin(action: string): void {
    checkScope(this.caller, 'admin', action);
  }

  checkUnconfined(action: string): void {
    if (!this.isConfined) return;
    const own = `the user ${quote(this.user?.name ?? '')}`;
    throw forbidden(`Cannot ${action}: these credentials change only the details of ${own}. Ask an admin.`);
  }

  /** Applies even to a write that turns out to change nothing. */
  checkItem(item: Owned & Pick<Item, 'name'>): void {
    if (!this.mayWrite(item)) this.checkUnconfined(`change ${quote(item.name)}`);
  }

  checkAddOrRemove(item: Item): void {
    if (isUser(item)) this.checkUnconfined('create, replace or remove a user');
    this.checkItem(item);
  }

  checkChange(before: Item, after: Item): void {
    this.checkItem(before);
    if (!this.mayWrite(after)) this.checkUnconfined(`give ${quote(before.name)} to another owner`);
    if (isUser(before) && (before.name !== after.name || !isSame(before.given.externalId, after.given.externalId)))
      this.checkUnconfined("change a user's name or externalId");
    if (isUser(before) && before.given.active !== after.given.active) this.checkUnconfined('deactivate a user');
  }

  checkSecret(role: Owned, field: string): void {
    if (!this.mayReadSecrets(role))
      throw forbidden(`Cannot read this ${field}: only an admin and the user who owns it may.`);
  }

  get isConfined(): boolean {
    return this.caller.scope === 'write' && this.caller.confined === true;
  }

  #owns(item: Owned): boolean {
    return this.user !== undefined && item.user === this.user.key;
  }
}

export function checkScope({ scope }: Caller, needed: Exclude<Scope, 'read'>, action: string): void {
  if (scope === 'admin' || scope === needed) return;
  throw forbidden(`Cannot ${action}: that needs the scope ${needed}, and these credentials have ${scope}.`);
}

function forbidden(message: string): RolebookError {
  return new RolebookError('FORBIDDEN', message);
}
