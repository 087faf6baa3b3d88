import { sql } from 'kysely';
import { type Item, type Key, textOf } from '../../../model/item/item.js';
import type { ChildName } from '../../repository.js';
import type { Dialect, Statements } from '../dialect.js';
import { fixedTexts } from '../fixed-statements.js';
import { Sieve } from './bloom-filter.js';

/** All that the lookups below can find, spelled as they spell it. */
const texts = fixedTexts(({ table }) => ({
  present: sql`
    select '#' || key from ${table('items')}
    union all select parent || '/' || name from ${table('items')} where parent is not null
    union all select type || '/' || external_id from ${table('items')} where external_id is not null
    union all select collection || '>' || role from ${table('links')}
    union all select '>' || role from ${table('links')}
    union all select mark from ${table('marks')}`,
}));

/**
 * For a large write into a store that holds little. Each new person is looked up several times, and each read would
 * wait for the writes before it. What was neither there before nor written since is known not to exist without asking.
 */
export class Presence {
  readonly #sieve = new Sieve();

  static async of(dialect: Dialect, statements: Statements): Promise<Presence> {
    const presence = new Presence();
    for (const text of await statements.values<string>(texts(dialect).present, [])) presence.#sieve.add(text);
    return presence;
  }

  noteItem(item: Item): void {
    this.#sieve.add(`${item.parent}/${item.name}`);
    this.#sieve.add(`#${item.key}`);
    const externalId = textOf(item, 'externalId');
    if (externalId !== undefined) this.#sieve.add(`${item.type}/${externalId}`);
  }

  noteLink(collection: Key, role: Key): void {
    this.#sieve.add(`${collection}>${role}`);
    this.#sieve.add(`>${role}`);
  }

  noteMark(mark: string): void {
    this.#sieve.add(mark);
  }

  lacksItem(key: Key): boolean {
    return !this.#sieve.mayHave(`#${key}`);
  }

  lacksChild({ parent, name }: ChildName): boolean {
    return !this.#sieve.mayHave(`${parent}/${name}`);
  }

  lacksExternalId(type: string, externalId: string): boolean {
    return !this.#sieve.mayHave(`${type}/${externalId}`);
  }

  lacksLink(collection: Key, role: Key): boolean {
    return !this.#sieve.mayHave(`${collection}>${role}`);
  }

  lacksLinkers(role: Key): boolean {
    return !this.#sieve.mayHave(`>${role}`);
  }

  lacksMark(mark: string): boolean {
    return !this.#sieve.mayHave(mark);
  }
}
