import { isVisibleChange } from '../../model/item/change.js';
import type { Repository } from '../../store/repository.js';
import { batchesOf, readLogState, writeLogState } from './log.js';

/** Removes the oldest transactions, up to the first that is not from before `before`. Returns the number of changes. */
export async function prune(repository: Repository, before: number): Promise<number> {
  // The log is only read here, so writes go on meanwhile.
  let state = await readLogState(repository);
  let count = 0;
  for await (const { at, position, changes } of batchesOf(repository)) {
    if (at >= before) break;
    const index = changes.findLastIndex(isVisibleChange);
    state = { epoch: state.epoch, cut: position, start: index < 0 ? state.start : { position, index } };
    count += changes.filter(isVisibleChange).length;
  }
  const pruned = state;
  return repository.write(
    async (writer) => {
      const current = await readLogState(writer);
      if (current.epoch !== pruned.epoch || current.cut >= pruned.cut) return 0;
      await writer.cutLog(pruned.cut);
      await writeLogState(writer, pruned);
      return count;
    },
    { exclusive: true, erasing: true },
  );
}
