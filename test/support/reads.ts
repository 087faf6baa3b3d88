import { vi } from 'vitest';

const READS = ['items', 'lineages', 'children', 'attributes', 'linkers', 'list', 'count'];

/** The number of times that the store's items are read while `work` runs. */
export async function countReads(repository, work) {
  const spies = READS.map((read) => vi.spyOn(repository, read));
  await work();
  const count = spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  for (const spy of spies) spy.mockRestore();
  if (count === 0) throw new Error('No read was seen.');
  return count;
}
