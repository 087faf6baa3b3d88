import type { PersonRecord, RoleLink } from '../../formats/record.js';
import { quote } from '../../model/errors.js';
import { type Item, type Key, textOf, USERS_KEY, type Values } from '../../model/item/item.js';
import { isActive } from '../../model/roles/status.js';
import { roleTypeNamed } from '../write/drafts.js';
import { collectionToAddTo } from '../write/operations/roles.js';
import type { Transaction } from '../write/transaction.js';
import type { ChangedPeople } from './changed-people.js';
import type { CollectionResolver } from './collection-resolver.js';
import { ManagerImporter } from './managers/manager-importer.js';
import type { Matcher, UserMatch } from './match/matcher.js';
import { syncLinks } from './merge/links.js';
import { mergeHeld, suppliedRole } from './merge/roles.js';
import { allValues, mergeValues } from './merge/values.js';
import { withStoredParts } from './names.js';
import { type DraftedPerson, NewUserQueue } from './new-user-queue.js';
import { aliasMark, PreviousImports, type SuppliedRecord, suppliedRecordsOf } from './provenance.js';
import { personDraft, withKeyAndStatus, withoutKey } from './record-drafts.js';
import { fingerprintIn, fingerprintOf, formatOf, sourceOf, statesStatus } from './record-identity.js';
import { withEditsKept } from './release-1/keep-edits.js';
import { matchWithRelease1 } from './release-1/recognise.js';
import { atLine, type ImportReporter, type PersonOutcome } from './reporter.js';
import type { SourceRun } from './sources/source-run.js';

export interface ImportContext {
  readonly transaction: Transaction;
  readonly reporter: ImportReporter;
  readonly matcher: Matcher;
  readonly collections: CollectionResolver;
  readonly changed: ChangedPeople;
  /** Undefined without a named source. */
  readonly run: SourceRun | undefined;
  /** A digest of the file's name, if it has one. */
  readonly file: string | undefined;
  /** The group that gets everyone in the file. */
  readonly group: string | undefined;
}

const LISTED_AS = { created: 'CREATED', updated: 'UPDATED', unchanged: undefined } as const;

/** Creates and updates the people of one file. */
export class PeopleImporter {
  /** Records with an unsure match wait until all the others have claimed their users. */
  readonly #unsureMatches: DraftedPerson[] = [];
  /** Links can point to people later in the file, so they are made at its end. */
  readonly #deferredLinking: (() => Promise<void>)[] = [];
  readonly #queue: NewUserQueue;
  /** The users whose stored name differs from their name in the file, by the latter. */
  readonly #renamed = new Map<string, Key>();
  /** The users of records that were held back in part. Those leave no fingerprint, so that they are tried again. */
  readonly #heldBack = new Map<string, Key>();
  /** Memberships that a record no longer states, and that may have come from a vanished column. */
  readonly #frozenLinks: (readonly [group: Key, user: Key])[] = [];

  readonly managers: ManagerImporter;

  constructor(private readonly context: ImportContext) {
    this.managers = new ManagerImporter(context, this.#renamed);
    this.#queue = new NewUserQueue(context.transaction);
  }

  /** Each stage runs for the whole batch before the next, which is much quicker than a record at a time. */
  async add(records: readonly PersonRecord[]): Promise<void> {
    const { transaction, reporter, matcher, run } = this.context;
    const fingerprints = records.map((record) =>
      run ? fingerprintIn(run.recordSource, record) : fingerprintOf(record),
    );
    const known = await transaction.writer.marked(fingerprints);
    const knownKeys = known.filter((key) => key !== undefined);
    for (const [index, key] of known.entries()) if (key !== undefined) matcher.claim(key, records[index]?.key);
    // These users are claimed now, so no other record can change them and make this read stale.
    const people = new Map((await transaction.writer.items(knownKeys)).map((person) => [person?.key, person]));
    const mustMerge = (key: Key | undefined): boolean => key === undefined || run?.mayHaveDrifted(key) === true;
    const drafts = records.map((record, index) =>
      mustMerge(known[index]) ? reporter.tryOrSkip(record, () => personDraft(transaction, record)) : undefined,
    );

    const seen = new Set<string>();
    for (const [index, record] of records.entries()) {
      const [fingerprint = '', draft] = [fingerprints[index], drafts[index]];
      let unchanged = known[index] ?? this.#heldBack.get(fingerprint);
      if (unchanged !== undefined || seen.has(fingerprint)) {
        await this.#createQueued();
        unchanged ??= (await transaction.writer.marked([fingerprint]))[0];
      }
      seen.add(fingerprint);
      if (known[index] !== undefined && draft) {
        const match = { user: await transaction.tree.get(unchanged), isKeyFree: false };
        await atLine(record.line, this.#update({ record, draft, fingerprint }, match));
      } else if (unchanged !== undefined)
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
    await this.managers.finish();
    // A group that another row names comes from a column that is still there.
    for (const [key, user] of this.#frozenLinks) {
      const group = await transaction.tree.get(key);
      if (await this.context.collections.isNamedInFile(group)) await transaction.removals.unlink(group, { key: user });
    }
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

  async #createOrUpdate(drafted: DraftedPerson, mayWait: boolean): Promise<void> {
    const { reporter, matcher, run } = this.context;
    const { record, draft } = drafted;
    if (this.#queue.hasKey(draft.given.externalId)) await this.#createQueued();
    const match = await matchWithRelease1(this.context, record, draft);
    const { user } = match;
    if (match.isUnsure && mayWait) return void this.#unsureMatches.push(drafted);
    if (!user && run && !run.admits(record.line, draft)) return;
    if (match.warning) reporter.warn(record.line, match.warning);
    if (user && match.isAbsorbed) return this.#count('unchanged', record, user);

    // A role's external id may clash. Such a record is written alone, so that the error names the right line.
    const alone = user !== undefined || draft.held.some(({ given }) => given.externalId !== undefined);
    if (alone) await this.#createQueued();
    if (user) return this.#update(drafted, { ...match, user });
    const values = { ...matcher.keyValues(match), ...this.#status(record) };
    await this.#queue.add({ ...drafted, draft: withKeyAndStatus(draft, values) });
    if (alone) await this.#createQueued();
  }

  #status(record: PersonRecord): Values {
    return (this.context.run || statesStatus(record)) && record.active === false ? { active: 'false' } : {};
  }

  async #createQueued(): Promise<void> {
    const { matcher, file, run } = this.context;
    for (const [drafted, person] of await this.#queue.create()) {
      matcher.claimCreated(person.key);
      const { fields: given, attributes } = allValues(drafted.draft);
      const fields = run && drafted.record.active ? [...given, 'active'] : [...given];
      if (drafted.record.manager !== undefined) fields.push('manager');
      const roles = drafted.draft.held.flatMap((draft) => {
        const role = person.held?.[draft.roleType.collection.name]?.find(({ name }) => name === draft.name);
        return role ? suppliedRole(role.key, draft) : [];
      });
      const previous = new PreviousImports(run?.recordSource ?? sourceOf(drafted.record, file));
      await this.#linkAndRemember(drafted, person, previous, { fields, attributes, roles });
      await this.#count('created', drafted.record, person);
    }
  }

  async #update(read: DraftedPerson, match: UserMatch & { readonly user: Item }): Promise<void> {
    const { transaction, matcher, file, run } = this.context;
    const [{ record }, { user: before }] = [read, match];
    const { writeCount } = transaction;
    const unnamed = sourceOf(record, file);
    const previous = await PreviousImports.of(
      transaction.writer,
      before.key,
      run?.recordSource ?? unnamed,
      unnamed.origin,
    );
    const drafted = await withEditsKept(this.context, { ...read, draft: withoutKey(read.draft) }, before, previous);
    // Row numbers shift, and a user would collect them all.
    const isRowNumber =
      !run && record.keyIsLocal && previous.all.some((earlier) => formatOf(earlier) === formatOf(record));
    const keys = isRowNumber && 'externalId' in before.given ? {} : matcher.keyValues(match);
    const draft = withKeyAndStatus(withStoredParts(record, drafted.draft, before, previous.own), {
      ...keys,
      ...this.#status(record),
    });
    const activates = (run || statesStatus(record)) && (record.active ?? previous.own?.missing === 'deactivated');

    const { role: person, values } = await mergeValues(
      transaction,
      before,
      draft,
      previous,
      (earlier) => earlier,
      activates ? ['active'] : [],
    );
    const fields = values.fields.filter((field) => field !== 'active' || record.active !== undefined);
    fields.push(...this.managers.merge(record, draft, before, previous));
    const roles = await mergeHeld(transaction, person, draft.held, previous);
    const fingerprint = this.#reportHeldBack(drafted, person, previous) ? '' : drafted.fingerprint;
    await this.#linkAndRemember({ ...drafted, fingerprint }, person, previous, { ...values, fields, roles });
    await transaction.rederiver.flush();
    const outcome = transaction.writeCount === writeCount ? 'unchanged' : 'updated';
    await this.#count(outcome, record, before, !isActive(before) && isActive(person));
  }

  /** Returns whether there was anything. */
  #reportHeldBack({ record, fingerprint }: DraftedPerson, person: Item, { heldBack }: PreviousImports): boolean {
    for (const [source, values] of heldBack) {
      const message = `Held back for ${quote(person.name)}, since the source ${quote(source)} owns them: ${values.join(', ')}.`;
      this.context.reporter.warn(record.line, message);
      this.#heldBack.set(fingerprint, person.key);
    }
    return heldBack.size > 0;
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
      const links = await syncLinks(transaction, wanted, previous, (...link) => this.#frozenLinks.push(link));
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

  async #count(outcome: PersonOutcome, record: PersonRecord, person: Item, isReactivated = false): Promise<void> {
    const { transaction, reporter, matcher, collections, changed, group } = this.context;
    matcher.claim(person.key, record.key);
    changed.noteRecord(person, record.line, isReactivated ? 'REACTIVATED' : LISTED_AS[outcome]);
    reporter.report[outcome]++;
    this.managers.note(outcome, record, person);
    collections.countNames(record.groups);
    if (person.name !== record.name && !this.#renamed.has(record.name)) this.#renamed.set(record.name, person.key);
    if (group !== undefined) await transaction.link(await collections.group(group, undefined), person);
  }
}
