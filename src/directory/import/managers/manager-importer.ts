import type { ManagerRecord, PersonRecord } from '../../../formats/record.js';
import { quote, RolebookError } from '../../../model/errors.js';
import type { Item, Key } from '../../../model/item/item.js';
import { patchGiven } from '../../../model/roles/given.js';
import type { Draft } from '../../write/drafts.js';
import { rewriteRole } from '../../write/operations/place-role.js';
import type { ImportContext } from '../context.js';
import { Ownership } from '../merge/ownership.js';
import { PreviousImports, type RecordSource, sourceNameOf, suppliedRecordsOf } from '../provenance.js';
import { sourceOf } from '../record-identity.js';
import { isFromRelease1 } from '../release-1/recognise.js';
import type { PersonOutcome } from '../reporter.js';
import { ManagerFinder } from './find-manager.js';

const MANAGER = 'manager';
const BATCH_SIZE = 500;
/** A file without its managers would otherwise give a warning for each row. */
const MAX_NAMED_IN_WARNINGS = 20;

/** What a file says about one person's manager. */
interface Statement {
  readonly line: number;
  /** Undefined if they are to have none. */
  readonly text: string | undefined;
  readonly source?: RecordSource;
  /** The record is as it was, so it only fills a gap that its last import had to leave. */
  readonly isRepeated?: boolean;
  /** The authoritative source that owns the value. */
  readonly owner?: string;
  outcome?: PersonOutcome;
}

/**
 * Sets the managers that a file names, after all its people, since it may name them before they appear. A record's
 * provenance lists the field only while its manager is found. So an unchanged record tries again for one who was not.
 */
export class ManagerImporter {
  readonly #statements = new Map<Key, Statement>();
  readonly #separate: ManagerRecord[] = [];
  readonly #finder: ManagerFinder;
  /** The texts that name nobody, or several. */
  readonly #unresolved = new Set<string>();
  #source: RecordSource | undefined;

  constructor(
    private readonly context: ImportContext,
    renamed: ReadonlyMap<string, Key>,
  ) {
    this.#finder = new ManagerFinder(context, renamed);
  }

  /** For a record that is merged into a stored user. Returns the fields that it supplies by that. */
  merge({ line, manager: text }: PersonRecord, draft: Draft, stored: Item, previous: PreviousImports): string[] {
    const { own, keepers, source, mayWithdraw } = previous;
    const ownership = new Ownership(previous, (earlier) => earlier, draft, stored);
    const owning = ownership.ownerOf('fields', MANAGER);
    if (ownership.isFrozen('fields', MANAGER)) return [];
    if (text === undefined) {
      const isKept = keepers.some(({ fields }) => fields.includes(MANAGER));
      if (mayWithdraw && !isKept && own?.fields.includes(MANAGER)) this.#statements.set(stored.key, { line, text });
      return [];
    }
    // Release 1 had no managers, so this one was set since.
    if (own && isFromRelease1(own) && MANAGER in stored.given) return [];
    this.#statements.set(stored.key, { line, text, source, owner: owning && sourceNameOf(owning) });
    return owning ? [] : [MANAGER];
  }

  /** For every record, once its person is counted. */
  note(outcome: PersonOutcome, record: PersonRecord, person: Item): void {
    const { line, manager: text } = record;
    const stated = this.#statements.get(person.key);
    if (stated) stated.outcome ??= outcome;
    else if (text !== undefined && person.given[MANAGER] === undefined) {
      const isRepeated = outcome !== 'created';
      this.#statements.set(person.key, { line, text, source: this.#sourceOf(record), isRepeated, outcome });
    }
  }

  add(record: ManagerRecord): void {
    this.#separate.push(record);
  }

  async finish(): Promise<void> {
    const { transaction, reporter } = this.context;
    for (const { line, person, manager: text } of this.#separate) {
      const [found] = await this.#finder.find(person);
      if (found) this.#statements.set(found.key, { ...this.#statements.get(found.key), line, text, isRepeated: false });
      else reporter.warn(line, `There is no ${quote(person)} to give a manager.`);
    }

    // A circle may last only until the rest of the file is applied, as when two people swap places.
    const refused: [Key, Statement, string][] = [];
    const statements = [...this.#statements];
    for (let start = 0; start < statements.length; start += BATCH_SIZE) {
      const batch = statements.slice(start, start + BATCH_SIZE);
      const people = await transaction.writer.items(batch.map(([key]) => key));
      const changes: [Item, Statement, string | null][] = [];
      for (const [index, [, statement]] of batch.entries()) {
        const person = people[index];
        const id = person && (await this.#wantedFor(person, statement));
        if (person && id !== undefined && id !== (person.given[MANAGER] ?? null)) changes.push([person, statement, id]);
        await transaction.yieldToEventLoop();
      }
      await transaction.writer.preload(changes.map(([{ key }]) => key));
      for (const [person, statement, id] of changes) {
        if ((await this.#set(person, id, statement)) && id) {
          await this.#set(person, null, statement);
          refused.push([person.key, statement, id]);
        }
        await transaction.yieldToEventLoop();
      }
      await transaction.rederiver.flush();
    }
    for (const [key, statement, id] of refused) {
      const person = await transaction.tree.get(key);
      const refusal = await this.#set(person, id, statement);
      if (refusal) reporter.warn(statement.line, `${refusal} They are imported without a manager.`);
      await this.#setSupplied(person, statement, !refusal);
    }
    const more = this.#unresolved.size - MAX_NAMED_IN_WARNINGS;
    if (more > 0) reporter.warn(undefined, `${more} more managers are unknown or ambiguous, and are not set.`);
  }

  /** The id of the manager to set, null for none, or undefined to leave the person as they are. */
  async #wantedFor(person: Item, statement: Statement): Promise<string | null | undefined> {
    const { line, text, isRepeated, owner } = statement;
    if (text === undefined) return null;
    const { transaction, reporter } = this.context;
    const found = await this.#finder.find(text);
    const manager = found.length === 1 ? found[0] : undefined;
    const id = manager && manager.key !== person.key ? manager.id : null;
    if (owner !== undefined) {
      if (id !== (person.given[MANAGER] ?? null))
        reporter.warn(
          line,
          `Held back for ${quote(person.name)}, since the source ${quote(owner)} owns them: manager.`,
        );
      return undefined;
    }
    if (isRepeated) {
      const supplies = await suppliedRecordsOf(transaction.writer, person.key);
      // Then the field was cleared here, or went with its manager, who may be back.
      const wasSet = supplies.some(({ fields }) => fields.includes(MANAGER));
      const isBack = manager && (manager.createdAt === transaction.now || manager.createdAt > person.updatedAt);
      if (wasSet && !isBack) return undefined;
    }
    if (!manager) this.#reportUnresolved(line, text, found.length > 1);
    if (!manager || isRepeated) await this.#setSupplied(person, statement, manager !== undefined);
    return id;
  }

  /** Returns why the manager was refused, if they were. */
  async #set(person: Item, manager: string | null, statement: Statement): Promise<string | undefined> {
    const { transaction, reporter } = this.context;
    if (manager === (person.given[MANAGER] ?? null)) return undefined;
    try {
      await rewriteRole(transaction, person, patchGiven(transaction.catalog.user, { manager }, person.given));
    } catch (error) {
      if (error instanceof RolebookError && error.details?.field === MANAGER)
        return error.message.replace(/ Change that first\.$/, '');
      throw error;
    }
    if (statement.outcome === 'unchanged') {
      statement.outcome = 'updated';
      reporter.report.unchanged--;
      reporter.report.updated++;
    }
    return undefined;
  }

  async #setSupplied(person: Item, { source }: Statement, isSupplied: boolean): Promise<void> {
    const { transaction } = this.context;
    const all = await suppliedRecordsOf(transaction.writer, person.key);
    const own = source && (new PreviousImports(source, all).own ?? all.at(-1));
    if (!own || own.fields.includes(MANAGER) === isSupplied) return;
    const fields = isSupplied ? [...own.fields, MANAGER] : own.fields.filter((field) => field !== MANAGER);
    await new PreviousImports(own, all).remember(transaction, person, { ...own, fields });
  }

  #reportUnresolved(line: number, text: string, isAmbiguous: boolean): void {
    if (this.#unresolved.has(text) || this.#unresolved.add(text).size > MAX_NAMED_IN_WARNINGS) return;
    const message = isAmbiguous
      ? `Several people are called ${quote(text)}, so that manager is not set. Name them by key, login or email address.`
      : `The manager ${quote(text)} is not in the file or the directory. Import the file again once they are.`;
    this.context.reporter.warn(line, message);
  }

  /** Most records of a file have one source, which they can share. */
  #sourceOf(record: PersonRecord): RecordSource {
    const source = this.context.run?.recordSource ?? sourceOf(record, this.context.file);
    if (this.#source?.origin !== source.origin || this.#source.scope !== source.scope) this.#source = source;
    return this.#source;
  }
}
