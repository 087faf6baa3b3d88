import type { PersonRecord, RoleLink } from '../../formats/record.js';
import { quote } from '../../model/errors.js';
import { type Item, type Key, textOf, USERS_KEY } from '../../model/item/item.js';
import type { Draft } from '../write/drafts.js';
import { roleTypeNamed } from '../write/operations/place-role.js';
import { collectionToAddTo } from '../write/operations/roles.js';
import type { Transaction } from '../write/transaction.js';
import type { Collections } from './collections.js';
import { fingerprintOf, sourceOf } from './identity.js';
import { relink } from './links.js';
import type { Matcher } from './matching.js';
import { mergeHeld } from './merge-roles.js';
import { allValues, mergeValues } from './merge-values.js';
import { Newcomers } from './newcomers.js';
import { aliasMark, PreviousImports, type SuppliedRecord, suppliesOf } from './provenance.js';
import { personDraft, withoutKey } from './record-drafts.js';
import { atLine, type Tally, type Verdict } from './tally.js';

/** A record that is not known to be unchanged. */
interface Arrival {
  readonly record: PersonRecord;
  readonly draft: Draft;
  readonly fingerprint: string;
}

export interface PeopleContext {
  readonly transaction: Transaction;
  readonly tally: Tally;
  readonly matcher: Matcher;
  readonly collections: Collections;
  /** A digest of the file's name, if it has one. */
  readonly file: string | undefined;
  /** The group that gets everyone in the file. */
  readonly group: string | undefined;
}

/** Creates and updates the people of one file. */
export class People {
  /** Records whose match is unsure wait until the others have claimed theirs. */
  readonly #undecided: Arrival[] = [];
  /** What has to wait for the end of the file, since links may point ahead. */
  readonly #unfinished: (() => Promise<void>)[] = [];
  readonly #newcomers: Newcomers<Arrival>;
  /** Users who have another name here than in the file. */
  readonly #renamed = new Map<string, Key>();

  constructor(private readonly context: PeopleContext) {
    this.#newcomers = new Newcomers(context.transaction);
  }

  /** Each stage runs for the whole batch before the next, which is much quicker than a record at a time. */
  async add(records: readonly PersonRecord[]): Promise<void> {
    const { transaction, tally, matcher } = this.context;
    const fingerprints = records.map(fingerprintOf);
    const known = await transaction.writer.marked(fingerprints);
    const knownKeys = known.filter((key) => key !== undefined);
    for (const key of knownKeys) matcher.claim(key);
    // They are claimed, so no other record changes them meanwhile.
    const people = new Map((await transaction.writer.items(knownKeys)).map((person) => [person?.key, person]));
    const drafts = records.map((record, index) =>
      known[index] === undefined ? tally.checked(record.line, () => personDraft(transaction, record)) : undefined,
    );

    const seen = new Set<string>();
    for (const [index, record] of records.entries()) {
      const [fingerprint = '', draft] = [fingerprints[index], drafts[index]];
      let unchanged = known[index];
      if (unchanged !== undefined || seen.has(fingerprint)) {
        await this.#createNewcomers();
        unchanged ??= (await transaction.writer.marked([fingerprint]))[0];
      }
      seen.add(fingerprint);
      if (unchanged !== undefined)
        await this.#count('unchanged', record, people.get(unchanged) ?? (await transaction.tree.known(unchanged)));
      else if (draft) await atLine(record.line, this.#place({ record, draft, fingerprint }, true));
      await transaction.yieldToEventLoop();
    }
    await this.#createNewcomers();
  }

  async finish(): Promise<void> {
    const { transaction } = this.context;
    for (const arrival of this.#undecided) {
      const { record, fingerprint } = arrival;
      if ((await transaction.writer.marked([fingerprint]))[0] !== undefined) await this.add([record]);
      else await atLine(record.line, this.#place(arrival, false));
      await this.#createNewcomers();
    }
    for (const finish of this.#unfinished) await finish();
  }

  /** The role that a link in the file points to. */
  async target(link: RoleLink): Promise<Item | undefined> {
    const { transaction, matcher, tally } = this.context;
    const { tree } = transaction;
    const named = (await tree.owned(USERS_KEY, link.user))?.key;
    const owner = named !== undefined && matcher.isClaimed(named) ? named : (this.#renamed.get(link.user) ?? named);
    if (owner !== undefined) {
      const roles = (await suppliesOf(transaction.writer, owner)).at(-1)?.roles;
      const supplied = roles?.find(({ type, name }) => type === link.type && name === link.name);
      const collection = await tree.collection(owner, link.type);
      const role =
        (supplied && (await transaction.loader.item(supplied.key))) ??
        (collection && (await tree.owned(collection.key, link.name)));
      if (role?.kind === 'role') return role;
    }
    tally.invalid(link.line, `There is no ${link.type} ${quote(link.name)} of a user ${quote(link.user)} to link.`);
    return undefined;
  }

  async #place(whole: Arrival, mayWait: boolean): Promise<void> {
    const { tally, matcher } = this.context;
    const { record, draft, fingerprint } = whole;
    if (this.#newcomers.hasKey(draft.given.externalId)) await this.#createNewcomers();
    const { user, keyIsTaken, isUnsure, warning } = await matcher.match(record, draft);
    if (isUnsure && mayWait) return void this.#undecided.push(whole);
    if (warning) tally.warn(record.line, warning);
    const dropsKey = keyIsTaken || (user && textOf(user, 'externalId') !== undefined);
    const arrival = dropsKey ? { record, draft: withoutKey(draft), fingerprint } : whole;

    // The external id of a role can be refused, and then the error has to be this record's.
    const alone = user !== undefined || draft.held.some(({ given }) => given.externalId !== undefined);
    if (alone) await this.#createNewcomers();
    await (user ? this.#update(arrival, user) : this.#newcomers.add(arrival));
    if (alone) await this.#createNewcomers();
  }

  async #createNewcomers(): Promise<void> {
    const { matcher, file } = this.context;
    for (const { arrival, person, roles } of await this.#newcomers.create()) {
      matcher.claimCreated(person.key);
      const { fields, attributes } = allValues(arrival.draft);
      await this.#linkAndRemember(arrival, person, new PreviousImports(sourceOf(arrival.record, file)), {
        fields,
        attributes,
        roles,
      });
      await this.#count('created', arrival.record, person);
    }
  }

  async #update(arrival: Arrival, before: Item): Promise<void> {
    const { transaction, file } = this.context;
    const { record, draft } = arrival;
    const { writeCount } = transaction;
    const previous = await PreviousImports.of(transaction.writer, before.key, sourceOf(record, file));
    const { role: person, values } = await mergeValues(transaction, before, draft, previous, (supply) => supply);
    const roles = await mergeHeld(transaction, person, draft.held, previous);
    await this.#linkAndRemember(arrival, person, previous, { ...values, roles });
    await transaction.rederiver.flush();
    await this.#count(transaction.writeCount === writeCount ? 'unchanged' : 'updated', record, before);
  }

  async #linkAndRemember(
    { record, fingerprint }: Arrival,
    person: Item,
    previous: PreviousImports,
    { fields, attributes, roles }: Pick<SuppliedRecord, 'fields' | 'attributes' | 'roles'>,
  ): Promise<void> {
    const { transaction, collections } = this.context;
    const finish = async (): Promise<void> => {
      const wanted: [Item, Item][] = [];
      for (const name of record.groups) wanted.push([await collections.group(name, record.line), person]);
      for (const link of record.links ?? []) {
        const role = await this.target(link);
        const { name } = roleTypeNamed(transaction, link.type).collection;
        if (role) wanted.push([await collectionToAddTo(transaction, person, name), role]);
      }
      const links = await relink(transaction, wanted, previous);
      const aliases = await this.#aliasMarks(record, person);
      await previous.remember(transaction, person, {
        fingerprint,
        aliases,
        fields,
        attributes,
        roles,
        links,
      });
    };
    if (record.links?.length) this.#unfinished.push(finish);
    else await finish();
  }

  async #aliasMarks({ aliases, key, line }: PersonRecord, person: Item): Promise<string[] | undefined> {
    const { transaction, tally } = this.context;
    // The key needs no mark if the user has it.
    const others = aliases?.filter((alias) => alias !== key || alias !== textOf(person, 'externalId'));
    for (const alias of others ?? []) {
      const [holder = person.key] = await transaction.writer.marked([aliasMark(alias)]);
      if (holder === person.key) continue;
      tally.warn(
        line,
        `Someone else is also known as ${quote(alias)}. A group that lists that gets the newer of them.`,
      );
    }
    return others?.map(aliasMark);
  }

  async #count(verdict: Verdict, record: PersonRecord, person: Item): Promise<void> {
    const { transaction, tally, matcher, collections, group } = this.context;
    matcher.claim(person.key);
    tally.report[verdict]++;
    collections.noteNames(record.groups);
    if (person.name !== record.name && !this.#renamed.has(record.name)) this.#renamed.set(record.name, person.key);
    if (group !== undefined) await transaction.link(await collections.group(group, undefined), person);
  }
}
