import type { PersonRecord, RoleLink } from '../../formats/record.js';
import { quote } from '../../model/errors.js';
import { type Item, type Key, textOf, USERS_KEY } from '../../model/item/item.js';
import { roleTypeNamed } from '../write/drafts.js';
import { collectionToAddTo } from '../write/operations/roles.js';
import type { Transaction } from '../write/transaction.js';
import type { CollectionResolver } from './collection-resolver.js';
import { syncLinks } from './links.js';
import type { Matcher } from './matching.js';
import { mergeHeld, suppliedRole } from './merge-roles.js';
import { allValues, mergeValues } from './merge-values.js';
import { withStoredParts } from './names.js';
import { type DraftedPerson, NewUserQueue } from './new-user-queue.js';
import { aliasMark, PreviousImports, type SuppliedRecord, suppliedRecordsOf } from './provenance.js';
import { personDraft, withoutKey } from './record-drafts.js';
import { fingerprintOf, sourceOf } from './record-identity.js';
import { withEditsKept } from './release-1/keep-edits.js';
import { matchWithRelease1 } from './release-1/recognise.js';
import { atLine, type ImportReporter, type PersonOutcome } from './reporter.js';

export interface ImportContext {
  readonly transaction: Transaction;
  readonly reporter: ImportReporter;
  readonly matcher: Matcher;
  readonly collections: CollectionResolver;
  /** A digest of the file's name, if it has one. */
  readonly file: string | undefined;
  /** The group that gets everyone in the file. */
  readonly group: string | undefined;
}

/** Creates and updates the people of one file. */
export class PeopleImporter {
  /** Records with an unsure match wait until all the others have claimed their users. */
  readonly #unsureMatches: DraftedPerson[] = [];
  /** Links can point to people later in the file, so they are made at its end. */
  readonly #deferredLinking: (() => Promise<void>)[] = [];
  readonly #queue: NewUserQueue;
  /** The users whose stored name differs from their name in the file, by the latter. */
  readonly #renamed = new Map<string, Key>();

  constructor(private readonly context: ImportContext) {
    this.#queue = new NewUserQueue(context.transaction);
  }

  /** Each stage runs for the whole batch before the next, which is much quicker than a record at a time. */
  async add(records: readonly PersonRecord[]): Promise<void> {
    const { transaction, reporter, matcher } = this.context;
    const fingerprints = records.map(fingerprintOf);
    const known = await transaction.writer.marked(fingerprints);
    const knownKeys = known.filter((key) => key !== undefined);
    for (const key of knownKeys) matcher.claim(key);
    // These users are claimed now, so no other record can change them and make this read stale.
    const people = new Map((await transaction.writer.items(knownKeys)).map((person) => [person?.key, person]));
    const drafts = records.map((record, index) =>
      known[index] === undefined ? reporter.tryOrSkip(record.line, () => personDraft(transaction, record)) : undefined,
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
        await this.#count('unchanged', record, people.get(unchanged) ?? (await transaction.tree.get(unchanged)));
      else if (draft) await atLine(record.line, this.#createOrUpdate({ record, draft, fingerprint }, true));
      await transaction.yieldToEventLoop();
    }
    await this.#createQueued();
  }

  async finish(): Promise<void> {
    const { transaction } = this.context;
    for (const drafted of this.#unsureMatches) {
      const { record, fingerprint } = drafted;
      if ((await transaction.writer.marked([fingerprint]))[0] !== undefined) await this.add([record]);
      else await atLine(record.line, this.#createOrUpdate(drafted, false));
      await this.#createQueued();
    }
    for (const finish of this.#deferredLinking) await finish();
  }

  /** The role that a link in the file points to. */
  async linkTarget(link: RoleLink): Promise<Item | undefined> {
    const { transaction, matcher, reporter } = this.context;
    const { tree } = transaction;
    const named = (await tree.child(USERS_KEY, link.user))?.key;
    const owner = named !== undefined && matcher.isClaimed(named) ? named : (this.#renamed.get(link.user) ?? named);
    if (owner !== undefined) {
      const roles = (await suppliedRecordsOf(transaction.writer, owner)).at(-1)?.roles;
      const supplied = roles?.find(({ type, name }) => type === link.type && name === link.name);
      const collection = await tree.collection(owner, link.type);
      const role =
        (supplied && (await transaction.loader.item(supplied.key))) ??
        (collection && (await tree.child(collection.key, link.name)));
      if (role?.kind === 'role') return role;
    }
    reporter.rejectRecord(
      link.line,
      `There is no ${link.type} ${quote(link.name)} of a user ${quote(link.user)} to link.`,
    );
    return undefined;
  }

  async #createOrUpdate(original: DraftedPerson, mayWait: boolean): Promise<void> {
    const { reporter } = this.context;
    const { record, draft, fingerprint } = original;
    if (this.#queue.hasKey(draft.given.externalId)) await this.#createQueued();
    const { user, keyIsTaken, isUnsure, warning } = await matchWithRelease1(this.context, record, draft);
    if (isUnsure && mayWait) return void this.#unsureMatches.push(original);
    if (warning) reporter.warn(record.line, warning);
    const dropsKey = keyIsTaken || (user && textOf(user, 'externalId') !== undefined);
    const drafted = dropsKey ? { record, draft: withoutKey(draft), fingerprint } : original;

    // A role's external id may clash. Such a record is written alone, so that the error names the right line.
    const alone = user !== undefined || draft.held.some(({ given }) => given.externalId !== undefined);
    if (alone) await this.#createQueued();
    await (user ? this.#update(drafted, user) : this.#queue.add(drafted));
    if (alone) await this.#createQueued();
  }

  async #createQueued(): Promise<void> {
    const { matcher, file } = this.context;
    for (const [drafted, person] of await this.#queue.create()) {
      matcher.claimCreated(person.key);
      const { fields, attributes } = allValues(drafted.draft);
      const roles = drafted.draft.held.flatMap((draft) => {
        const role = person.held?.[draft.roleType.collection.name]?.find(({ name }) => name === draft.name);
        return role ? suppliedRole(role.key, draft) : [];
      });
      const previous = new PreviousImports(sourceOf(drafted.record, file));
      await this.#linkAndRemember(drafted, person, previous, { fields, attributes, roles });
      await this.#count('created', drafted.record, person);
    }
  }

  async #update(read: DraftedPerson, before: Item): Promise<void> {
    const { transaction, file } = this.context;
    const { record } = read;
    const { writeCount } = transaction;
    const previous = await PreviousImports.of(transaction.writer, before.key, sourceOf(record, file));
    const drafted = await withEditsKept(this.context, read, before, previous);
    const draft = withStoredParts(record, drafted.draft, before, previous.own);
    const { role: person, values } = await mergeValues(transaction, before, draft, previous, (earlier) => earlier);
    const roles = await mergeHeld(transaction, person, draft.held, previous);
    await this.#linkAndRemember(drafted, person, previous, { ...values, roles });
    await transaction.rederiver.flush();
    await this.#count(transaction.writeCount === writeCount ? 'unchanged' : 'updated', record, before);
  }

  async #linkAndRemember(
    { record, fingerprint }: DraftedPerson,
    person: Item,
    previous: PreviousImports,
    { fields, attributes, roles }: Pick<SuppliedRecord, 'fields' | 'attributes' | 'roles'>,
  ): Promise<void> {
    const { transaction, collections } = this.context;
    const finish = async (): Promise<void> => {
      const wanted: [Item, Item][] = [];
      for (const name of record.groups) wanted.push([await collections.group(name, record.line), person]);
      for (const link of record.links ?? []) {
        const role = await this.linkTarget(link);
        const { name } = roleTypeNamed(transaction, link.type).collection;
        if (role) wanted.push([await collectionToAddTo(transaction, person, name), role]);
      }
      const links = await syncLinks(transaction, wanted, previous);
      const aliases = await this.#aliasMarks(record, person);
      await previous.remember(transaction, person, { fingerprint, aliases, fields, attributes, roles, links });
    };
    if (record.links?.length) this.#deferredLinking.push(finish);
    else await finish();
  }

  async #aliasMarks({ aliases, key, line }: PersonRecord, person: Item): Promise<string[] | undefined> {
    const { transaction, reporter } = this.context;
    // An alias needs no mark if the user can be found by it as their `externalId`.
    const others = aliases?.filter((alias) => alias !== key || alias !== textOf(person, 'externalId'));
    for (const alias of others ?? []) {
      const [holder = person.key] = await transaction.writer.marked([aliasMark(alias)]);
      if (holder === person.key) continue;
      reporter.warn(
        line,
        `Someone else is also known as ${quote(alias)}. A group that lists that gets the newer of them.`,
      );
    }
    return others?.map(aliasMark);
  }

  async #count(outcome: PersonOutcome, record: PersonRecord, person: Item): Promise<void> {
    const { transaction, reporter, matcher, collections, group } = this.context;
    matcher.claim(person.key);
    reporter.report[outcome]++;
    collections.countNames(record.groups);
    if (person.name !== record.name && !this.#renamed.has(record.name)) this.#renamed.set(record.name, person.key);
    if (group !== undefined) await transaction.link(await collections.group(group, undefined), person);
  }
}
