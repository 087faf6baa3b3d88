import type { PersonRecord, RoleLink } from '../../formats/record.js';
import { quote } from '../../model/errors.js';
import { type Item, type Key, textOf, USERS_KEY, type Values } from '../../model/item/item.js';
import { isActive } from '../../model/roles/status.js';
import { type Draft, roleTypeNamed } from '../write/drafts.js';
import { collectionToAddTo } from '../write/operations/roles.js';
import type { ImportContext } from './context.js';
import { ManagerImporter } from './managers/manager-importer.js';
import type { UserMatch } from './match/matcher.js';
import { syncLinks } from './merge/links.js';
import { mergeHeld, suppliedRole } from './merge/roles.js';
import { allValues, mergeValues } from './merge/values.js';
import { isSettled, withoutSettledValues } from './merged/merged-users.js';
import { withStoredParts } from './names.js';
import type { DraftedPerson } from './new-user-queue.js';
import { aliasMark, PreviousImports, type SuppliedRecord, suppliedRecordsOf } from './provenance.js';
import { withKeyAndStatus, withoutKey } from './record-drafts.js';
import { formatOf, sourceOf, statesStatus } from './record-identity.js';
import { withEditsKept } from './release-1/keep-edits.js';
import type { PersonOutcome } from './reporter.js';

const LISTED_AS = { created: 'CREATED', updated: 'UPDATED', unchanged: undefined } as const;

/** Writes a matched record to its user, remembers what it supplied, and counts it. */
export class PersonWriter {
  readonly managers: ManagerImporter;
  /** The users of records that were held back in part. Those leave no fingerprint, so that they are tried again. */
  readonly heldBack = new Map<string, Key>();
  /** Links can point to people later in the file, so they are made at its end. */
  readonly #deferredLinking: (() => Promise<void>)[] = [];
  /** The users whose stored name differs from their name in the file, by the latter. */
  readonly #renamed = new Map<string, Key>();
  /** Memberships that a record no longer states, and that may have come from a vanished column. */
  readonly #frozenLinks: (readonly [group: Key, user: Key])[] = [];

  constructor(private readonly context: ImportContext) {
    this.managers = new ManagerImporter(context, this.#renamed);
  }

  /** The draft of which a new user is to be made. */
  draftToCreate({ record, draft }: DraftedPerson, match: UserMatch): Draft {
    return withKeyAndStatus(draft, { ...this.context.matcher.keyValues(match), ...this.#status(record) });
  }

  async created(drafted: DraftedPerson, person: Item): Promise<void> {
    const { matcher, file, run } = this.context;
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
    await this.count('created', drafted.record, person);
  }

  async update(read: DraftedPerson, match: UserMatch, before: Item): Promise<void> {
    const { transaction, matcher, file, run } = this.context;
    const { record } = read;
    const { writeCount } = transaction;
    const unnamed = sourceOf(record, file);
    const previous = await PreviousImports.of(
      transaction.writer,
      before.key,
      { ...(run?.recordSource ?? unnamed), member: match.member },
      unnamed.origin,
    );
    const drafted = await withEditsKept(this.context, { ...read, draft: withoutKey(read.draft) }, before, previous);
    // Row numbers shift, and a user would collect them all.
    const isRowNumber =
      !run && record.keyIsLocal && previous.all.some((earlier) => formatOf(earlier) === formatOf(record));
    const keys = isRowNumber && 'externalId' in before.given ? {} : matcher.keyValues(match);
    const stated = withStoredParts(record, drafted.draft, before, previous.own);
    const draft = withKeyAndStatus(await withoutSettledValues(transaction, before, stated, previous), {
      ...keys,
      ...this.#status(record),
    });
    const emptied = this.#activates(record, before, previous) ? ['active'] : [];
    // Files give the company to the location `work`, and one that was set on the user would hide it.
    const uncovers = run !== undefined && draft.given.organization === undefined && givesCompany(draft);
    if (uncovers) emptied.push('organization');

    const { role: person, values } = await mergeValues(
      transaction,
      before,
      draft,
      previous,
      (earlier) => earlier,
      emptied,
    );
    const fields = values.fields.filter((field) =>
      field === 'active' ? record.active !== undefined : field !== 'organization' || !uncovers,
    );
    if (!isSettled(before, previous) || before.given.manager === undefined || previous.own?.fields.includes('manager'))
      fields.push(...this.managers.merge(record, draft, before, previous));
    const roles = await mergeHeld(transaction, person, draft.held, previous);
    const fingerprint = this.#reportHeldBack(drafted, person, previous) ? '' : drafted.fingerprint;
    await this.#linkAndRemember({ ...drafted, fingerprint }, person, previous, { ...values, fields, roles });
    await transaction.rederiver.flush();
    const outcome = transaction.writeCount === writeCount ? 'unchanged' : 'updated';
    await this.count(outcome, record, before, !isActive(before) && isActive(person));
  }

  async count(outcome: PersonOutcome, record: PersonRecord, person: Item, isReactivated = false): Promise<void> {
    const { transaction, reporter, matcher, collections, changed, group } = this.context;
    matcher.claim(person.key, record.key);
    changed.noteRecord(person, record.line, isReactivated ? 'REACTIVATED' : LISTED_AS[outcome]);
    if (person.key < (matcher.beforeCreated?.number ?? Infinity)) this.context.run?.notePresent(person);
    this.context.run?.mergedStatus.note(person, record.active, outcome !== 'unchanged');
    reporter.report[outcome]++;
    this.managers.note(outcome, record, person);
    collections.countNames(record.groups);
    if (person.name !== record.name && !this.#renamed.has(record.name)) this.#renamed.set(record.name, person.key);
    if (group !== undefined) await transaction.link(await collections.group(group, undefined), person);
  }

  async finish(): Promise<void> {
    const { transaction } = this.context;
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

  #activates(record: PersonRecord, user: Item, previous: PreviousImports): boolean {
    if (!this.context.run && !statesStatus(record)) return false;
    if (!(record.active ?? previous.fromSource.some(({ missing }) => missing === 'deactivated'))) return false;
    const { dismissal } = previous;
    if (!dismissal || isActive(user)) return true;
    previous.holdBack(dismissal, 'active');
    return false;
  }

  #status(record: PersonRecord): Values {
    return (this.context.run || statesStatus(record)) && record.active === false ? { active: 'false' } : {};
  }

  /** Returns whether there was anything. */
  #reportHeldBack({ record, fingerprint }: DraftedPerson, person: Item, { heldBack }: PreviousImports): boolean {
    for (const [source, values] of heldBack) {
      const message = `Held back for ${quote(person.name)}, since the source ${quote(source)} owns them: ${values.join(', ')}.`;
      this.context.reporter.warn(record.line, message);
      this.heldBack.set(fingerprint, person.key);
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
}

function givesCompany({ held }: Draft): boolean {
  return held.some(
    ({ roleType, name, given }) => roleType.type === 'location' && name === 'work' && given.organization,
  );
}
