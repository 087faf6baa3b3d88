import { quote, RolebookError } from '../../../model/errors.js';
import type { Change } from '../../../model/item/change.js';
import { type Attribute, isSame, type Key, ROOT_KEY } from '../../../model/item/item.js';
import { showPath } from '../../../model/item/names.js';
import { valuesByKey } from '../describe-changes.js';

/** A clause that names the later change which prevents an undo, or undefined if there is none. */
export type Conflict = string | undefined;

const MAX_NAMED = 10;

/** Collects the later changes that prevent an undo, so that one error can name several. */
export class Conflicts {
  readonly #byItem = new Map<Key, { readonly causes: string[]; unnamed: number }>();
  #named = 0;

  /** With `withoutCauses`, the error names none of them, since the caller may not see them all. */
  constructor(private readonly withoutCauses: boolean) {}

  /**
   * `cause` gives a clause such as "users/ada was removed". Leave it out if the item is blocked by another conflict.
   */
  async add(key: Key, cause?: () => string | Promise<string>): Promise<void> {
    const own = this.#byItem.get(key) ?? { causes: [], unnamed: 0 };
    this.#byItem.set(key, own);
    if (!cause) return;
    if (this.#named >= MAX_NAMED) return void own.unnamed++;
    this.#named++;
    own.causes.push(await cause());
  }

  has(key: Key): boolean {
    return this.#byItem.has(key);
  }

  /** Forgets the conflicts of an item that the undo would have removed, and that is gone already. */
  drop(key: Key): void {
    this.#named -= this.#byItem.get(key)?.causes.length ?? 0;
    this.#byItem.delete(key);
  }

  check(): void {
    const all = [...this.#byItem.values()];
    const unnamed = all.reduce((count, own) => count + own.unnamed, 0);
    const causes = [...new Set(all.flatMap((own) => own.causes)), ...(unnamed > 0 ? [`${unnamed} more`] : [])];
    if (causes.length === 0) return;
    throw new RolebookError(
      'VERSION_CONFLICT',
      `Cannot undo this, because of later changes${this.withoutCauses ? '' : `: ${causes.join('; ')}`}. Undo those first, or make the change by hand.`,
    );
  }
}

export function fieldsConflict({ path }: Change, fields: readonly string[]): string {
  return `${showPath(path)} has another ${fields.join(', ')}`;
}

export function parentKeyOf(keys: readonly Key[]): Key {
  return keys.at(-2) ?? ROOT_KEY;
}

/** Which of `keys` do not have the expected values. By default, it compares them all. */
export function changedAttributes(
  current: readonly Attribute[],
  expected: readonly Attribute[],
  keys: readonly Attribute[] = [...current, ...expected],
): string[] {
  const [now, then] = [valuesByKey(current), valuesByKey(expected)];
  const changed = keys.filter(({ key }) => !isSame(now.get(key), then.get(key)));
  return [...new Set(changed.map(({ key }) => `attribute ${quote(key)}`))];
}
