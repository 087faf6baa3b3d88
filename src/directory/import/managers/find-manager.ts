import { normalDn } from '../../../formats/ldif/dn.js';
import { loginAlias } from '../../../formats/ldif/vocabulary.js';
import { type Item, type Key, textOf } from '../../../model/item/item.js';
import { splitAddress } from '../../../model/person/mailbox.js';
import { splitName } from '../../../model/person/whole-name.js';
import { allOf, type Condition } from '../../../model/query/condition.js';
import { isActive } from '../../../model/roles/status.js';
import { user } from '../../../model/roles/user.js';
import { fold, isStorable, joinFilled, oneLine } from '../../../model/text.js';
import { verifiedMatches } from '../../access/verified.js';
import type { ImportContext } from '../context.js';
import { sameText } from '../match/resemblance.js';
import { isDn } from '../match/server-ids.js';
import { aliasMark } from '../provenance.js';

/** `Zoe Adler <zoe@example.org>`, and Workday's `Zoe Adler (1001)`. */
const NAME_WITH_ID = /^(.+?) ?[<([]([^<>()[\]]+)[>)\]]$/;
const LONGEST_REFERENCE = 2000;
/** Bounds the work for a name that very many share. */
const MAX_NAMESAKES = 50;

/** Finds the users that a file's text for a manager may mean. Call it once all the file's people are written. */
export class ManagerFinder {
  readonly #found = new Map<string, readonly Pick<Item, 'key' | 'id' | 'createdAt'>[]>();

  constructor(
    private readonly context: ImportContext,
    /** The file's users whose stored name differs from their name in the file, by the latter. */
    private readonly renamed: ReadonlyMap<string, Key>,
  ) {}

  /** None, the one, or several if the text is ambiguous. */
  async find(text: string): Promise<readonly Pick<Item, 'key' | 'id' | 'createdAt'>[]> {
    let found = this.#found.get(text);
    if (!found) {
      const users = text.length <= LONGEST_REFERENCE && isStorable(text) ? await this.#candidates(text) : [];
      found = this.#likeliest(users).map(({ key, id, createdAt }) => ({ key, id, createdAt }));
      this.#found.set(text, found);
    }
    return found;
  }

  async #candidates(text: string): Promise<Item[]> {
    const identified = await this.#identifiedBy(text);
    if (identified.length > 0 || isDn(text)) return identified;
    const [, name, id] = NAME_WITH_ID.exec(text) ?? [];
    const byId = id === undefined ? [] : await this.#identifiedBy(id);
    if (byId.length > 0) return byId;
    const named = await this.#named(oneLine(text));
    // With an id that nobody has, a namesake would be the wrong person.
    return named.length > 0 || name === undefined || /[\d@]/.test(id ?? '') ? named : this.#named(name);
  }

  /** By key, DN or email address. */
  async #identifiedBy(text: string): Promise<Item[]> {
    const { matcher } = this.context;
    const dn = isDn(text) ? normalDn(text) : undefined;
    const found =
      (dn && (await this.#withAlias(dn))) || (await matcher.withKey(text)) || (dn && (await matcher.withKey(dn)));
    if (found) return [found];
    return splitAddress(text) ? matcher.withAddress(text) : [];
  }

  /** By login, else by full name, else by the parts of a name that is written in another order or with a title. */
  async #named(text: string): Promise<Item[]> {
    const { transaction } = this.context;
    // Windows puts the domain before a login.
    const login = text.replace(/^[\w.-]+\\/, '');
    const renamed = await transaction.writer.items([this.renamed.get(login) ?? []].flat());
    const named = [...(await this.#users(sameText('name', [login]))), ...renamed.filter((item) => item !== undefined)];
    // A name that was made of a full name is no login: its namesakes have it too, with a suffix.
    const logins = named.filter((item) => fold(textOf(item, 'fullName') ?? '') !== fold(login));
    if (logins.length > 0 && !login.includes(' ')) return logins;
    const found = [...named, ...(await this.#users(sameText('fullName', [text])))];
    if (found.length > 0) return found;

    const { firstName, prefix, surname } = splitName(text) ?? {};
    if (!firstName || !surname) return [(await this.#withAlias(loginAlias(login))) ?? []].flat();
    const surnames = sameText('surname', [surname, joinFilled([prefix, surname])]);
    return this.#users(allOf([surnames, sameText('firstName', [firstName])]));
  }

  /** Someone in the file comes before someone who is not, and someone who is still there before a leaver. */
  #likeliest(candidates: readonly Item[]): Item[] {
    let users = [...new Map(candidates.map((item) => [item.key, item])).values()];
    for (const isLikelier of [({ key }: Item) => this.context.matcher.isClaimed(key), isActive])
      if (users.some(isLikelier)) users = users.filter(isLikelier);
    return users;
  }

  async #withAlias(alias: string): Promise<Item | undefined> {
    const { writer, loader } = this.context.transaction;
    const [key] = await writer.marked([aliasMark(alias)]);
    return key === undefined ? undefined : loader.item(key);
  }

  async #users(where: Condition): Promise<Item[]> {
    const query = { scope: 'type', type: user.type, where, order: 'ADDED', limit: MAX_NAMESAKES } as const;
    const { loader } = this.context.transaction;
    return verifiedMatches(
      loader,
      where,
      (await loader.list(query, [])).map(({ item }) => item),
    );
  }
}
