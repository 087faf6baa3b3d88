import type { Item } from '../model/item/item.js';
import { MemoryRepository } from '../store/memory/memory-repository.js';
import type { FieldIndex, Reader, Repository, Snapshot, WriteOptions, Writer } from '../store/repository.js';
import { assertAnswer } from './samples.js';

type Method = keyof Writer;
type Methods = Record<Method, (...args: unknown[]) => unknown>;
type Use = 'compare' | 'repeat' | 'pass';

/** Stores may skip keys and positions, so only the one under test draws keys and keeps the log. */
const READS: Record<keyof Reader, Use> = {
  items: 'compare',
  lineages: 'compare',
  children: 'compare',
  attributes: 'compare',
  linkers: 'compare',
  provenance: 'compare',
  list: 'compare',
  count: 'compare',
  settings: 'compare',
  settingsUnder: 'compare',
  log: 'pass',
  logAttachments: 'pass',
};

const WRITES: Record<Method, Use> = {
  ...READS,
  nextKey: 'pass',
  skipKeys: 'pass',
  owned: 'compare',
  withExternalId: 'compare',
  insert: 'repeat',
  update: 'repeat',
  remove: 'repeat',
  setAttributes: 'repeat',
  hasLink: 'compare',
  linksOf: 'compare',
  link: 'repeat',
  unlink: 'repeat',
  setProvenance: 'repeat',
  marked: 'compare',
  setSetting: 'repeat',
  appendLog: 'pass',
  rewriteLog: 'pass',
  cutLog: 'pass',
};

/** Makes each call on the store under test and on our memory store, and throws when their answers differ. */
export function mirror(open: (indexes: readonly FieldIndex[]) => Promise<Repository>): Repository {
  const model = new MemoryRepository();
  let subject: Repository;
  return {
    ...paired<Reader>(READS, () => subject, model),
    async start(indexes): Promise<void> {
      subject = await open(indexes);
      model.start(indexes);
    },
    write: <T>(work: (writer: Writer) => Promise<T>, options?: WriteOptions): Promise<T> =>
      subject.write((writer) => model.write((twin) => work(paired(WRITES, () => writer, twin))), options),
    async snapshot(): Promise<Snapshot> {
      const snapshot = await subject.snapshot();
      const reader = paired(READS, () => snapshot.reader, model.snapshot().reader);
      return { reader, release: () => snapshot.release() };
    },
    close: () => model.close(),
  };
}

function paired<Both extends Reader>(uses: Record<keyof Both, Use>, subject: () => Both, model: Both): Both {
  const methods = Object.entries(uses).map(([name, use]) => {
    const call = (target: Both, args: unknown[]): unknown => (target as unknown as Methods)[name as Method](...args);
    const inOrder = (answer: unknown): unknown =>
      name === 'owned' ? (answer as Item[]).toSorted((left, right) => left.key - right.key) : answer;
    async function both(...args: unknown[]): Promise<unknown> {
      const expected = use === 'pass' ? undefined : call(model, args);
      const [answer, wanted] = await Promise.all([call(subject(), args), expected]);
      if (use === 'compare')
        assertAnswer(inOrder(answer), inOrder(wanted), `${name}(${JSON.stringify(args).slice(1, -1)})`);
      return answer;
    }
    return [name, both];
  });
  return Object.fromEntries(methods);
}
