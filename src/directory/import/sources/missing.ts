// The people whom a source supplied before, and does not now.

import { quote, RolebookError } from '../../../model/errors.js';
import { type Item, type Key, textOf } from '../../../model/item/item.js';
import { allOf, isAmong, not } from '../../../model/query/condition.js';
import { patchGiven } from '../../../model/roles/given.js';
import { isActive } from '../../../model/roles/status.js';
import { user } from '../../../model/roles/user.js';
import { fold } from '../../../model/text.js';
import { pagesAfter } from '../../read/scan.js';
import { rewriteRole } from '../../write/operations/place-role.js';
import type { ImportContext } from '../context.js';
import { belongsTo, keysFrom } from '../match/keys.js';
import { addressesOf } from '../match/resemblance.js';
import { namedSource, PreviousImports, type SuppliedRecord, sourceNameOf, suppliedRecordsIn } from '../provenance.js';
import type { SourceSettings } from './options.js';

/** A user who was there before the run, and whom the file has. */
export interface PresentUser {
  readonly name: string;
  readonly wasActive: boolean;
}

interface Absentee {
  readonly key: Key;
  /** `recheck` and `note` leave the person as they are, and are not reported. */
  readonly step: 'recheck' | 'note' | SourceSettings['missing'];
  readonly wasMissing: boolean;
}

const RANGE_SIZE = 250;
const OUTCOMES = { report: 'MISSING', deactivate: 'DEACTIVATED', remove: 'REMOVED' } as const;

/** Reports, deactivates or removes them. It refuses the run if they are too many. */
export async function handleMissing(
  context: ImportContext,
  settings: SourceSettings,
  present: ReadonlyMap<Key, PresentUser>,
): Promise<void> {
  const { transaction } = context;
  const counts = (person: Item): boolean => settings.missing === 'remove' || isActive(person);
  const absentees: Absentee[] = [];
  let people = [...present.values()].filter(({ wasActive }) => wasActive || settings.missing === 'remove').length;
  for await (const absent of absentFrom(context, settings.source, present)) {
    people += absent.filter(counts).length;
    const provenances = await transaction.writer.provenance(absent.map(({ key }) => key));
    for (const [index, person] of absent.entries()) {
      const previous = new PreviousImports(namedSource(settings.source), suppliedRecordsIn(provenances[index]));
      const wasMissing = previous.own?.missing !== undefined;
      const step = counts(person) ? stepFor(context, settings, person, previous) : 'note';
      if (step !== 'note' || !wasMissing) absentees.push({ key: person.key, step, wasMissing });
    }
  }
  checkLimit(settings, absentees, people);
  for (const absentee of absentees) await takeStep(context, settings, absentee);
}

/** The source's other users. Each query names those who are present in its range of keys, so that they are not read. */
async function* absentFrom(
  { transaction, matcher }: ImportContext,
  source: string,
  present: ReadonlyMap<Key, PresentUser>,
): AsyncGenerator<Item[]> {
  if (!matcher.storeHadUsers) return;
  const keys = [...present.keys()].sort((left, right) => left - right);
  const placeOf = (key: Key | undefined) => (key === undefined ? undefined : { text: '', number: key });
  for (let start = 0; start === 0 || start < keys.length; start += RANGE_SIZE) {
    const names = keys.slice(start, start + RANGE_SIZE).map((key) => present.get(key)?.name ?? '');
    const where = allOf([not(isAmong('name', names)), belongsTo(source)]);
    const [from, before] = [
      start === 0 ? undefined : placeOf(keys[start]),
      placeOf(keys[start + RANGE_SIZE]) ?? matcher.beforeCreated,
    ];
    const query = { scope: 'type', type: user.type, where, order: 'ADDED', before } as const;
    for await (const page of pagesAfter(undefined, (after = from, limit) =>
      transaction.loader.list({ ...query, after, limit }, []),
    ))
      yield page.map(({ item }) => item);
    await transaction.yieldToEventLoop();
  }
}

function stepFor(
  { reporter }: ImportContext,
  { source, missing, authoritative }: SourceSettings,
  person: Item,
  { own, others, owners }: PreviousImports,
): Absentee['step'] {
  if (own?.missing === undefined && reporter.skippedTexts.some((text) => mayDescribe(text, person, source))) {
    reporter.warn(undefined, `${quote(person.name)} does not count as missing, since a skipped record may be theirs.`);
    return 'recheck';
  }
  const keepers = {
    report: [],
    // Between two authoritative sources, only one that states the status has the last word on it.
    deactivate: owners.filter(({ fields }) => !authoritative || fields.includes('active')),
    remove: others,
  }[missing];
  const other = keepers
    .filter((each) => !each.missing)
    .map(sourceNameOf)
    .find(Boolean);
  if (!other) return missing;
  const outcome = OUTCOMES[missing].toLowerCase();
  reporter.warn(
    undefined,
    `${quote(person.name)} is not ${outcome}, since the source ${quote(other)} still lists them.`,
  );
  return 'report';
}

/** Whether a skipped record holds one of the person's keys or addresses, or their name. Without a text, it may. */
function mayDescribe(folded: string | undefined, person: Item, source: string): boolean {
  if (folded === undefined) return true;
  const holds = (value: string): boolean => holdsWhole(folded, fold(value));
  const nameParts = textOf(person, 'fullName')?.split(' ') ?? [person.name];
  return [...keysFrom(person, source), ...addressesOf(person)].some(holds) || nameParts.every(holds);
}

function holdsWhole(text: string, value: string): boolean {
  const isEdge = (at: number): boolean => !/[\p{L}\p{N}]/u.test(text[at] ?? '');
  for (let at = text.indexOf(value); at >= 0 && value !== ''; at = text.indexOf(value, at + 1)) {
    if (isEdge(at - 1) && isEdge(at + value.length)) return true;
  }
  return false;
}

/** Those who are only reported again do not count, or they would add up until every run is refused. */
function checkLimit({ source, mostMissing }: SourceSettings, absentees: readonly Absentee[], people: number): void {
  const { length } = absentees.filter(({ step, wasMissing }) => step in OUTCOMES && !(step === 'report' && wasMissing));
  const most = mostMissing(people);
  if (length <= most) return;
  throw new RolebookError(
    'LIMIT_EXCEEDED',
    `The file lacks ${length} of the ${people} people of the source ${quote(source)}, and at most ${most} may be missing. ` +
      `Nothing was imported. Check that the file is whole. If they have really left, give --max-missing ${length}.`,
    { limit: 'maxMissing' },
  );
}

async function takeStep(
  { transaction, reporter, changed }: ImportContext,
  { source, authoritative }: SourceSettings,
  { key, step }: Absentee,
): Promise<void> {
  const person = await transaction.tree.get(key);
  await transaction.yieldToEventLoop();
  if (step !== 'recheck' && step !== 'note') {
    reporter.report.missing++;
    changed.noteMissing(person, OUTCOMES[step]);
  }
  if (step === 'remove') return transaction.removals.remove(person);
  if (step === 'deactivate')
    await rewriteRole(transaction, person, patchGiven(transaction.catalog.of(person), { active: false }, person.given));
  const previous = await PreviousImports.of(transaction.writer, key, namedSource(source));
  const { own = { fields: [], attributes: [], roles: [], links: [] } } = previous;
  const missing: SuppliedRecord['missing'] = step === 'deactivate' ? 'deactivated' : (previous.own?.missing ?? 'noted');
  const dismissal = step === 'deactivate' && { isDismissed: authoritative || undefined };
  // Without its fingerprint, the record is merged when it comes back, even if it has not changed.
  const change = step === 'recheck' ? {} : { missing, isAuthoritative: undefined, ...dismissal };
  await previous.remember(transaction, person, { ...own, ...change, fingerprint: '' });
}
