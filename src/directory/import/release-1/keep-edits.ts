import type { PersonRecord } from '../../../formats/record.js';
import { quote } from '../../../model/errors.js';
import { type Item, isSame, ROOT_KEY, type Values } from '../../../model/item/item.js';
import { valuesByKey } from '../../history/describe-changes.js';
import type { Draft } from '../../write/drafts.js';
import type { Transaction } from '../../write/transaction.js';
import type { ImportContext } from '../context.js';
import { joinedName } from '../names.js';
import type { DraftedPerson } from '../new-user-queue.js';
import type { PreviousImports, SuppliedRecord, SuppliedValues } from '../provenance.js';
import { loggedEdits, type WasEdited } from './logged-edits.js';
import { isFromRelease1, release1Fingerprint } from './recognise.js';

/**
 * A record that release 1 imported is merged once more, for what is now read better. That must not undo what was changed
 * here since, so this puts those changes into the record. Any other record is returned as it is.
 */
export async function withEditsKept(
  { transaction, reporter }: ImportContext,
  drafted: DraftedPerson,
  person: Item,
  { all, own, source }: PreviousImports,
): Promise<DraftedPerson> {
  if (source.isAuthoritative || !all.some(isFromRelease1)) return drafted;
  const { record, draft } = drafted;
  const fingerprint = release1Fingerprint(record);
  const same = all.find((each) => each.fingerprint === fingerprint);
  const earlier = same ?? own;
  if (!earlier || !isFromRelease1(earlier)) return drafted;

  const later = all.slice(all.indexOf(earlier) + 1);
  const heldBack = new Set<string>();
  let wasEdited: WasEdited | undefined;
  async function keepEdits(wanted: Draft, stored: Item, supplied: SuppliedValues): Promise<Draft> {
    if (stored.version === 1) return wanted;
    const given = new Map(Object.entries(wanted.given));
    const attributes = valuesByKey(wanted.attributes);
    const laterParts = later.flatMap((each): SuppliedValues[] =>
      stored === person ? [each] : each.roles.filter(({ key }) => key === stored.key),
    );
    async function keep<V>(kind: keyof SuppliedValues, values: Map<string, V>, current: Map<string, V>): Promise<void> {
      for (const name of new Set([...values.keys(), ...supplied[kind]])) {
        const value = current.get(name);
        if (isSame(value, values.get(name)) || (value === undefined && !supplied[kind].includes(name))) continue;
        wasEdited ??= await loggedEdits(transaction.writer, person);
        const isOverwritten = same && laterParts.some((part) => part[kind].includes(name));
        if (!isOverwritten && !wasEdited(stored.key, kind === 'fields' ? name : `@${name}`)) continue;
        heldBack.add(name);
        if (value === undefined) values.delete(name);
        else values.set(name, value);
      }
    }
    await keep('fields', given, new Map(Object.entries(stored.given)));
    await keep('attributes', attributes, valuesByKey(await transaction.tree.attributesOf(stored)));
    const kept = [...attributes].map(([key, values]) => ({ key, values }));
    return { ...wanted, given: Object.fromEntries(given), attributes: kept };
  }

  const merged = await keepEdits(draft, person, earlier);
  const held: Draft[] = [];
  for (const role of draft.held) {
    const supplied = earlier.roles.find(({ type, name }) => type === role.roleType.type && name === role.name);
    const stored = supplied && (await transaction.loader.item(supplied.key));
    if (!supplied) held.push(role);
    else if (stored?.user === person.key) held.push(await keepEdits(role, stored, supplied));
    else heldBack.add(`${role.roleType.type} ${role.name}`);
  }
  if (!same && heldBack.size > 0) {
    const what = quote([...heldBack].join(', '));
    reporter.warn(record.line, `${quote(person.name)} keeps what was changed here since the last import: ${what}.`);
  }
  return {
    ...drafted,
    record: { ...record, groups: await groupsStillWanted(transaction, record, person, earlier, same !== undefined) },
    draft: { ...merged, given: withMatchingName(record, draft.given, merged.given), held },
  };
}

/** Keeps the shown name and its parts in step, where only one of them was edited. */
function withMatchingName({ inferred = [] }: PersonRecord, read: Values, merged: Values): Values {
  if (merged.fullName === read.fullName)
    return read.fullName === joinedName(read) ? { ...merged, fullName: joinedName(merged) ?? read.fullName } : merged;
  const isOutdated = (field: string): boolean => inferred.includes(field) && merged[field] === read[field];
  return Object.fromEntries(Object.entries(merged).filter(([field]) => !isOutdated(field)));
}

/** The record's groups, without those that the person has been taken out of here. */
async function groupsStillWanted(
  { writer, ancestry }: Transaction,
  { groups }: PersonRecord,
  person: Item,
  earlier: SuppliedRecord,
  isUnchanged: boolean,
): Promise<string[]> {
  // An unchanged record has no new groups, and its old ones may have been renamed or removed.
  const wanted = new Set(isUnchanged ? [] : groups);
  const keys = earlier.links.flatMap(([collection, role]) => (role === person.key ? [collection] : []));
  for (const group of await writer.items(keys)) {
    if (!group) continue;
    const name = group.parent === ROOT_KEY ? group.name : (await ancestry.of(group)).path.join('/');
    if (!(await writer.hasLink(group.key, person.key))) wanted.delete(name);
    else if (isUnchanged) wanted.add(name);
  }
  return [...wanted];
}
