import type { PersonRecord, RoleLink } from '../../formats/record.js';
import { quote } from '../../model/errors.js';
import { type Item, type Key, textOf, USERS_KEY } from '../../model/item.js';
import type { Draft } from '../drafts.js';
import { roleTypeNamed } from '../operations/place-role.js';
import { collectionToAddTo } from '../operations/roles.js';
import type { Transaction } from '../transaction.js';
import type { Collections } from './collections.js';
import { relink } from './links.js';
import { type Matcher, resembles } from './matching.js';
import { mergeHeld, mergeValues, suppliedValues } from './merge.js';
import { Newcomers } from './newcomers.js';
import { aliasMark, digest, remember, replacedBy, type SuppliedRole, type Supply, suppliesOf } from './provenance.js';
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
  /** A digest of the file's name. */
  readonly file: string;
  /** The group that gets everyone in the file. */
  readonly group: string | undefined;
}

/** Creates and updates the people of one file. */
export class People {
  /** Records that fit several users wait until the others have claimed theirs. */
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
    const known: (Key | undefined)[] = [];
    for (const fingerprint of fingerprints) known.push(await transaction.writer.marked(fingerprint));
    for (const key of known) if (key !== undefined) matcher.claim(key);
    const drafts = records.map((record, index) =>
      known[index] === undefined ? tally.checked(record.line, () => personDraft(transaction, record)) : undefined,
    );

    const seen = new Set<string>();
    for (const [index, record] of records.entries()) {
      const [fingerprint = '', draft] = [fingerprints[index], drafts[index]];
      let unchanged = known[index];
      if (unchanged !== undefined || seen.has(fingerprint)) {
        await this.#createNewcomers();
        unchanged ??= await transaction.writer.marked(fingerprint);
      }
      seen.add(fingerprint);
      if (unchanged !== undefined) await this.#count('unchanged', record, await transaction.tree.known(unchanged));
      else if (draft) await atLine(record.line, this.#match({ record, draft, fingerprint }));
      await transaction.breathe();
    }
    await this.#createNewcomers();
  }

  async finish(): Promise<void> {
    const { transaction, matcher } = this.context;
    for (const arrival of this.#undecided) {
      const { record, draft, fingerprint } = arrival;
      if ((await transaction.writer.marked(fingerprint)) !== undefined) await this.add([record]);
      else await atLine(record.line, this.#place(arrival, (await matcher.namesakes(record, draft))[0]));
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
        (supplied && (await transaction.source.item(supplied.key))) ??
        (collection && (await tree.owned(collection.key, link.name)));
      if (role?.kind === 'role') return role;
    }
    tally.invalid(link.line, `There is no ${link.type} ${quote(link.name)} of a user ${quote(link.user)} to link.`);
    return undefined;
  }

  async #match({ record, draft: whole, fingerprint }: Arrival): Promise<void> {
    const { tally, matcher } = this.context;
    const key = whole.given.externalId;
    if (typeof key === 'string' && this.#newcomers.hasKey(key)) await this.#createNewcomers();
    const keyed = typeof key === 'string' ? await matcher.withKey(key) : undefined;
    const arrival = { record, draft: keyed ? withoutKey(whole) : whole, fingerprint };
    if (keyed && !matcher.isClaimed(keyed.key) && (!record.keyMayCountRows || resembles(keyed, whole)))
      return this.#place(arrival, keyed);
    if (keyed) {
      const cause = `${quote(keyed.name)} has the same key ${quote(String(key))}`;
      tally.warn(record.line, `${cause}, but this record is of someone else. It is imported without its key.`);
    }
    const namesakes = await matcher.namesakes(record, arrival.draft);
    if (namesakes.length > 1) this.#undecided.push(arrival);
    else await this.#place(arrival, namesakes[0]);
  }

  async #place(arrival: Arrival, match: Item | undefined): Promise<void> {
    // The external id of a role can be refused, and then the error has to be this record's.
    const alone = match !== undefined || arrival.draft.held.some(({ given }) => given.externalId !== undefined);
    if (alone) await this.#createNewcomers();
    await (match ? this.#update(arrival, match) : this.#newcomers.add(arrival));
    if (alone) await this.#createNewcomers();
  }

  async #createNewcomers(): Promise<void> {
    for (const { arrival, person, roles } of await this.#newcomers.create()) {
      this.context.matcher.claimCreated(person.key);
      await this.#linkAndRemember(arrival, person, roles, []);
      await this.#count('created', arrival.record, person);
    }
  }

  async #update(arrival: Arrival, before: Item): Promise<void> {
    const { transaction, file } = this.context;
    const { record, draft, fingerprint } = arrival;
    const all = await suppliesOf(transaction.writer, before.key);
    const own = all.find(({ source }) => source === sourceOf(record));
    const { writes } = transaction;
    if (!own?.replaced?.some((replaced) => replaced.file === file && replaced.fingerprint === fingerprint)) {
      const hasKey = textOf(before, 'externalId') !== undefined;
      const person = await mergeValues(transaction, before, hasKey ? withoutKey(draft) : draft, own);
      const roles = await mergeHeld(transaction, person, draft.held, { own, all });
      await this.#linkAndRemember(arrival, person, roles, all);
      await transaction.settler.settle();
    }
    await this.#count(transaction.writes === writes ? 'unchanged' : 'updated', record, before);
  }

  async #linkAndRemember(
    { record, draft, fingerprint }: Arrival,
    person: Item,
    roles: readonly SuppliedRole[],
    earlier: readonly Supply[],
  ): Promise<void> {
    const { transaction, collections, file } = this.context;
    const source = sourceOf(record);
    const own = earlier.find((supply) => supply.source === source);
    const finish = async (): Promise<void> => {
      const wanted: [Item, Item][] = [];
      for (const name of record.groups) wanted.push([await collections.group(name, record.line), person]);
      for (const link of record.links ?? []) {
        const role = await this.target(link);
        if (role)
          wanted.push([
            await collectionToAddTo(transaction, person, roleTypeNamed(transaction, link.type).collection.name),
            role,
          ]);
      }
      const links = await relink(transaction, wanted, { own, all: earlier });
      const replaced = record.key === undefined ? replacedBy(file, own) : undefined;
      const aliases = record.aliases?.map(aliasMark);
      const { fields, attributes } = suppliedValues(draft);
      await remember(transaction.writer, person.key, earlier, {
        source,
        fingerprint,
        file,
        replaced,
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

  async #count(verdict: Verdict, record: PersonRecord, person: Item): Promise<void> {
    const { transaction, tally, matcher, collections, group } = this.context;
    matcher.claim(person.key);
    tally.report[verdict]++;
    collections.noteNames(record.groups);
    if (person.name !== record.name && !this.#renamed.has(record.name)) this.#renamed.set(record.name, person.key);
    if (group !== undefined) await transaction.link(await collections.group(group, undefined), person);
  }
}

/** An origin starts with the format. With a key, a record is the same one whichever program wrote that format. */
function sourceOf({ key, origin = '' }: PersonRecord): string {
  return key === undefined ? origin : `${origin.split(' ')[0]} key`;
}

/** Lines are left out, so that a record which only moved in its file is unchanged. */
function fingerprintOf({ key, aliases, name, fields, attributes, roles, groups, links }: PersonRecord): string {
  return digest([
    key,
    aliases,
    name,
    fields,
    attributes,
    roles,
    groups,
    links?.map((link) => [link.user, link.type, link.name]),
  ]);
}
