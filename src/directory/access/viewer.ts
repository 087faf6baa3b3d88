import { type Item, textOf } from '../../model/item/item.js';
import type { Keyring } from '../../model/roles/keyring.js';
import type { Scope } from '../../model/scope.js';
import type { Reader } from '../../store/repository.js';
import type { Caller } from './caller.js';
import { Rights } from './rights.js';
import type { Visibility } from './visibility.js';

export interface Identity {
  readonly name: string | undefined;
  readonly scope: Scope;
  readonly user: Item | undefined;
}

/** The reads whose answer depends on who asks. */
export class Viewer {
  #rights: Promise<Rights> | undefined;

  constructor(
    private readonly reader: Reader,
    private readonly caller: Caller,
    private readonly keyring: Keyring,
    private readonly visibility: Visibility,
  ) {}

  /** Concurrent calls share one lookup. The result is not cached, since rights can change during a subscription. */
  rights(): Promise<Rights> {
    this.#rights ??= Rights.of(this.reader, this.caller).finally(() => {
      this.#rights = undefined;
    });
    return this.#rights;
  }

  async identity(): Promise<Identity> {
    const { scope, user } = await this.rights();
    return { name: this.caller.name, scope, user: user && this.visibility.showItem(user) };
  }

  async secretOf(role: Item, field: string): Promise<string | undefined> {
    (await this.rights()).checkSecret(role, field);
    const sealed = textOf(role, field);
    return sealed && this.keyring.open(field, sealed);
  }
}
