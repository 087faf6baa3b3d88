import { type Item, isUser, textOf } from '../../model/item/item.js';
import type { MaybePromise } from '../../model/maybe-promise.js';
import { isWritable } from '../../model/roles/fields.js';
import type { Keyring } from '../../model/roles/keyring.js';
import type { Scope } from '../../model/scope.js';
import type { Tree } from '../read/tree.js';
import type { Caller } from './caller.js';
import type { Access } from './caller-access.js';
import type { Rights } from './rights.js';
import { WriteGuard } from './write-guard.js';

export interface Identity {
  readonly name: string | undefined;
  readonly scope: Scope;
  readonly user: Item | undefined;
  readonly isMaintainer: boolean;
}

/** The reads whose answer depends on who asks. */
export class Viewer {
  constructor(
    private readonly caller: Caller,
    private readonly access: () => MaybePromise<Access>,
    /** With nothing hidden. */
    private readonly tree: Tree,
    private readonly keyring: Keyring,
  ) {}

  async rights(): Promise<Rights> {
    return (await this.access()).rights;
  }

  async identity(): Promise<Identity> {
    const { rights, reader } = await this.access();
    // The rights may be a moment old, and the user is not.
    const [user] = rights.user ? await reader.items([rights.user.key]) : [];
    return { name: this.caller.name, scope: rights.scope, user, isMaintainer: rights.isMaintainer };
  }

  async secretOf(role: Item, field: string): Promise<string | undefined> {
    (await this.rights()).checkSecret(role, field);
    const sealed = textOf(role, field);
    return sealed && this.keyring.open(field, sealed);
  }

  /** The fields of the role's patch that the caller may set, with `name` if they may rename it, and `photo`. */
  async editableFields(role: Item): Promise<string[]> {
    const rights = await this.rights();
    const fields = this.tree.catalog.fieldsOf(role).flatMap(([name, field]) => {
      const isForAdmins = field.kind === 'text' && field.restricted;
      return isWritable(field) && (!isForAdmins || rights.scope === 'admin') ? name : [];
    });
    const all = ['name', ...fields, ...(isUser(role) ? ['phoneNumbers', 'photo'] : []), 'attributes'];
    if (rights.isMaintainer) return rights.scope === 'read' ? [] : all;
    return this.#guard(rights).editableFields(role, all);
  }

  /** Whether the caller may link and unlink the collection's members. */
  async mayManage(collection: Item): Promise<boolean> {
    const rights = await this.rights();
    return rights.isMaintainer ? rights.scope !== 'read' : this.#guard(rights).mayManage(collection);
  }

  #guard(rights: Rights): WriteGuard {
    return new WriteGuard(this.tree.catalog, this.tree.loader, rights);
  }
}
