// The time and memory of `rolebook duplicates` on SQLite, for a tenth of the people and for all of them.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Cost, machine, rolebook, workFolder } from '../processes.js';
import { addressBook, type Crowd, csvFiles } from './books.js';

const PEOPLE = Number(process.env.PEOPLE ?? 100_000);
const folder = workFolder();
const [file, db] = [join(folder, 'people.csv'), join(folder, 'people.db')];

function searching(size: number, crowd: Crowd | undefined): Cost {
  rmSync(db, { force: true });
  writeFileSync(file, csvFiles(addressBook(size, 1, { crowd })).join(''));
  rolebook('import', file, '--db', db);
  return rolebook('duplicates', '--db', db, '--json');
}

console.log(
  `${machine()}\n\n| One in twenty share | ${PEOPLE / 10} people, s | ${PEOPLE} people, s | Ratio | Peak, MB |\n|---|---|---|---|---|`,
);
for (const crowd of [undefined, 'name', 'switchboard', 'mailbox'] as const) {
  const [tenth, all] = [searching(PEOPLE / 10, crowd), searching(PEOPLE, crowd)];
  const figures = [tenth.seconds, all.seconds, all.seconds / tenth.seconds].map((figure) => figure.toFixed(1));
  console.log(`| ${crowd ?? 'nothing'} | ${figures.join(' | ')} | ${all.megabytes.toFixed(0)} |`);
}
