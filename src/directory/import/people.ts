import type { PersonRecord, RoleLink } from '../../formats/record.js';
import { quote } from '../../model/errors.js';
import { type Item, type Key, textOf, USERS_KEY } from '../../model/item/item.js';
import { roleTypeNamed } from '../write/drafts.js';
import { collectionToAddTo } from '../write/operations/roles.js';
import type { Transaction } from '../write/transaction.js';
import type { Collections } from './collections.js';
import { fingerprintOf, sourceOf } from './identity.js';
import { relink } from './links.js';
import type { Matcher } from './matching.js';
import { mergeHeld, suppliedRole } from './merge-roles.js';
import { allValues, mergeValues } from './merge-values.js';
import { type Arrival, Newcomers } from './newcomers.js';
import { aliasMark, PreviousImports, type SuppliedRecord, suppliesOf } from './provenance.js';
import { personDraft, withoutKey } from './record-drafts.js';
import { atLine, type Tally, type Verdict } from './tally.js';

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
  readonly #unsureMatches: Arrival[] = [];
  /** What has to wait for the end of the file, since links may point ahead. */
  readonly #deferredLinking: (() => Promise<void>)[] = [];
  readonly #queue: Newcomers;
  /** Users who have another name here than in the file. */
  readonly #renamed = new Map<string, Key>();

  constructor(private readonly context: PeopleContext) {
    this.#queue = new Newcomers(context.transaction);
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
        await this.#createQueued();
        unchanged ??= (await transaction.writer.marked([fingerprint]))[0];
      }
      seen.add(fingerprint);
      if (unchanged !== undefined)
        await this.#count('unchanged', record, people.get(unchanged) ?? (await transaction.tree.known(unchanged)));
      else if (draft) await atLine(record.line, this.#createOrUpdate({ record, draft, fingerprint }, true));
      await transaction.yieldToEventLoop();
    }
    await this.#createQueued();
  }

  async finish(): Promise<void> {
    const { transaction } = this.context;
    for (const arrival of this.#unsureMatches) {
      const { record, fingerprint } = arrival;
      if ((await transaction.writer.marked([fingerprint]))[0] !== undefined) await this.add([record]);
      else await atLine(record.line, this.#createOrUpdate(arrival, false));
      await this.#createQueued();
    }
    for (const finish of this.#deferredLinking) await finish();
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

  async #createOrUpdate(original: Arrival, mayWait: boolean): Promise<void> {
    const { tally, matcher } = this.context;
    const { record, draft, fingerprint } = original;
    if (this.#queue.hasKey(draft.given.externalId)) await this.#createQueued();
    const { user, keyIsTaken, isUnsure, warning } = await matcher.match(record, draft);
    if (isUnsure && mayWait) return void this.#unsureMatches.push(original);
    if (warning) tally.warn(record.line, warning);
    const dropsKey = keyIsTaken || (user && textOf(user, 'externalId') !== undefined);
    const arrival = dropsKey ? { record, draft: withoutKey(draft), fingerprint } : original;

    // The external id of a role can be refused, and then the error has to be this record's.
    const alone = user !== undefined || draft.held.some(({ given }) => given.externalId !== undefined);
    if (alone) await this.#createQueued();
    await (user ? this.#update(arrival, user) : this.#queue.add(arrival));
    if (alone) await this.#createQueued();
  }

  async #createQueued(): Promise<void> {
    const { matcher, file } = this.context;
    for (const [arrival, person] of await this.#queue.create()) {
      matcher.claimCreated(person.key);
      const { fields, attributes } = allValues(arrival.draft);
      const roles = arrival.draft.held.flatMap((draft) => {
        const role = person.held?.[draft.roleType.collection.name]?.find(({ name }) => name === draft.name);
        return role ? suppliedRole(role.key, draft) : [];
      });
      const previous = new PreviousImports(sourceOf(arrival.record, file));
      await this.#linkAndRemember(arrival, person, previous, { fields, attributes, roles });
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
      await previous.remember(transaction, person, { fingerprint, aliases, fields, attributes, roles, links });
    };
    if (record.links?.length) this.#deferredLinking.push(finish);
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
