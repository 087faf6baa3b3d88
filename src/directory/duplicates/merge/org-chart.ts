import { badInput, quote } from '../../../model/errors.js';
import type { Item, Key } from '../../../model/item/item.js';
import { patchGiven } from '../../../model/roles/given.js';
import { managersOf, reportsOf } from '../../read/org-chart.js';
import { rewriteRole } from '../../write/operations/place-role.js';
import type { Transaction } from '../../write/transaction.js';
import { conflictOf, type MergeConflict } from './values.js';

/**
 * Gives `keep` a manager, and the others' reports. A manager who is below one of the merged users will report to
 * `keep`, and so cannot manage them too.
 */
export async function mergeOrgChart(
  transaction: Transaction,
  keep: Item,
  others: readonly Item[],
  chosen?: Key,
): Promise<MergeConflict | undefined> {
  const merged = new Set([keep, ...others].map(({ key }) => key));
  const lines: { user: Key; manager?: Item; isCircle: boolean }[] = [];
  for (const user of [keep, ...others]) {
    const line = await managersOf(transaction.loader, user);
    lines.push({ user: user.key, manager: line[0], isCircle: line.some(({ key }) => merged.has(key)) });
  }
  const winner = lines.find(({ user, manager, isCircle }) =>
    chosen === undefined ? manager && !isCircle : user === chosen,
  );
  if (winner?.isCircle)
    throw badInput(`Cannot choose the manager ${quote(winner.manager?.name ?? '')}: that would be a circle.`, 'choose');
  await setManager(transaction, keep, winner?.manager);
  for await (const reports of reportsOf(transaction.loader, others)) {
    for (const report of reports) if (!merged.has(report.key)) await setManager(transaction, report, keep);
  }
  const outside = lines.map(({ manager }) => (manager && !merged.has(manager.key) ? manager.name : undefined));
  return conflictOf('manager', winner?.manager?.name, outside);
}

async function setManager(transaction: Transaction, user: Item, manager: Item | undefined): Promise<void> {
  if (user.given.manager === manager?.id) return;
  const given = patchGiven(transaction.catalog.of(user), {}, { ...user.given, manager: manager?.id });
  await rewriteRole(transaction, user, given);
}
