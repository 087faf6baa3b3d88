// How well duplicates are found, in books whose answers are known. With FOLDER set, it also writes each book there.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDirectory } from '../../dist/index.js';
import { addressBook, type Book, csvFiles, febrl, phoneAndStaff, sparseList } from './books.js';

const SEED = Number(process.env.SEED ?? 2);
const SAFE_SCORE = 0.95;

const BOOKS: Record<string, Book | undefined> = {
  'FEBRL 1': febrl('febrl1'),
  'FEBRL 2': febrl('febrl2'),
  'Sparse list': sparseList(1000, SEED),
  'Address book': addressBook(5000, SEED),
  'Small address book': addressBook(200, SEED),
  'Address book without duplicates': addressBook(2000, SEED, { duplicates: 0 }),
  'Phone cards and an HR file': phoneAndStaff(2000, 600, SEED),
  'The same, where 3 in 10 have the switchboard as their number': phoneAndStaff(2000, 600, SEED, 0.3),
};

/**
 * Imports a book, and gives each user as the person whom they really are: all of them, and those in each set. A record
 * that the import itself matched has no user, and so does not count.
 */
async function search(book: Book): Promise<{ everyone: number[]; sets: number[][]; safe: number[][] }> {
  const entries = book.flat();
  const personOf = ({ name }: { name: string }): number => entries[Number(name.slice('row'.length))]?.person ?? -1;
  const directory = await openDirectory({ db: 'memory' });
  try {
    for (const text of csvFiles(book)) await directory.importFile({ content: { text }, format: 'CSV' });
    const setsAt = (minScore?: number) =>
      collect(directory.listDuplicates({ minScore }), ({ users }) => users.map(personOf));
    return {
      everyone: await collect(directory.list('users'), personOf),
      sets: await setsAt(),
      safe: await setsAt(SAFE_SCORE),
    };
  } finally {
    await directory.close();
  }
}

async function collect<In, Out>(values: AsyncIterable<In>, map: (value: In) => Out): Promise<Out[]> {
  const all: Out[] = [];
  for await (const value of values) all.push(map(value));
  return all;
}

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;
const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

function truePairs(people: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const person of people) counts.set(person, (counts.get(person) ?? 0) + 1);
  return sum([...counts.values()].map(pairsAmong));
}

console.log(
  `| Book | Users | True pairs | Found | Precision | Recall | F1 | Right sets at ${SAFE_SCORE} |\n${'|---'.repeat(8)}|`,
);
for (const [name, book] of Object.entries(BOOKS)) {
  if (!book) {
    console.log(`| ${name} | left out: ../shared/linkage is missing |`);
    continue;
  }
  const entries = book.flat();
  if (process.env.FOLDER) writeFileSync(join(process.env.FOLDER, `${name}.json`), JSON.stringify(entries));
  const { everyone, sets, safe } = await search(book);
  const [real, found, right] = [
    truePairs(everyone),
    sum(sets.map(({ length }) => pairsAmong(length))),
    sum(sets.map(truePairs)),
  ];
  const shares = [right / found, right / real, (2 * right) / (found + real)].map((share) =>
    real > 0 ? share.toFixed(3) : '',
  );
  const pure = safe.filter((people) => new Set(people).size === 1).length;
  console.log(`| ${[name, everyone.length, real, found, ...shares, `${pure} of ${safe.length}`].join(' | ')} |`);
}
