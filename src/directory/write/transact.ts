import type { WriteOptions } from '../../store/repository.js';
import type { Caller } from '../access/caller.js';
import { checkScope, Rights } from '../access/rights.js';
import type { SharedState } from '../shared-state.js';
import { Transaction } from './transaction.js';

type Work<Result> = (transaction: Transaction) => Promise<Result>;

/** Runs `work` as one transaction of the caller's. Past `deadline`, on the clock of `performance.now`, it does not commit. */
export async function transact<Result>(
  shared: SharedState,
  caller: Caller,
  deadline: number,
  work: Work<Result>,
  options?: WriteOptions,
): Promise<Result> {
  // Someone who only reads must not be able to hold up those who write.
  checkScope(caller, 'write', 'write');
  const settings = { ...shared, deadline };
  const result = await shared.repository.write(async (writer) => {
    const transaction = new Transaction(settings, writer, await Rights.of(writer, caller));
    const result = await work(transaction);
    await transaction.journal.flush();
    transaction.checkTime();
    return result;
  }, options);
  shared.watch.announce();
  return result;
}
