// The time and memory of `rolebook import` into a new SQLite file, for a tenth of the people and for all of them.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORMATS, type Format, writePeople } from './people.js';
import { type Cost, machine, rolebook, workFolder } from './processes.js';

const PEOPLE = Number(process.env.PEOPLE ?? 100_000);
const folder = workFolder();
const [file, db] = [join(folder, 'people'), join(folder, 'people.db')];

function importing(verdict: 'created' | 'updated' | 'unchanged', count: number): Cost {
  const cost = rolebook('import', file, '--db', db, '--json');
  if (JSON.parse(cost.output)[verdict] !== count) throw new Error(`Expected ${count} ${verdict}: ${cost.output}`);
  return cost;
}

async function intoNewStore(format: Format, count: number, namesakes: boolean): Promise<Cost> {
  await writePeople(file, format, count, { namesakes });
  rmSync(db, { force: true });
  return importing('created', count);
}

console.log(
  `${machine()}\n\n| File | ${PEOPLE / 10} people, s | ${PEOPLE} people, s | Ratio | Peak, MB | Again, s |\n|---|---|---|---|---|---|`,
);
const cases = [...FORMATS.map((format) => [format, false] as const), ['vcard', true] as const];
for (const [format, namesakes] of cases) {
  const tenth = await intoNewStore(format, PEOPLE / 10, namesakes);
  const all = await intoNewStore(format, PEOPLE, namesakes);
  const again = importing('unchanged', PEOPLE);
  const figures = [tenth.seconds, all.seconds, all.seconds / tenth.seconds].map((figure) => figure.toFixed(1));
  const name = namesakes ? `${format}, one in ten with the same name` : format;
  console.log(`| ${name} | ${figures.join(' | ')} | ${all.megabytes.toFixed(0)} | ${again.seconds.toFixed(1)} |`);
}

const first = await intoNewStore('vcard', PEOPLE / 10, false);
const out = join(folder, 'out');
const others: [string, Cost][] = [...FORMATS, 'archive', 'backup'].map((format) => [
  `Export as ${format}`,
  rolebook('export', '--db', db, '--format', format, '--output', out),
]);
others.push(['Restore that backup', rolebook('import', out, '--db', join(folder, 'restored.db'))]);
writeFileSync(file, readFileSync(file, 'utf8').replaceAll(' Street ', ' Road '));
others.push(['Import with every address changed', importing('updated', PEOPLE / 10)]);
console.log(`\n| For ${PEOPLE / 10} people | Time, s | ÷ their first import |\n|---|---|---|`);
for (const [name, { seconds }] of others)
  console.log(`| ${name} | ${seconds.toFixed(1)} | ${(seconds / first.seconds).toFixed(1)} |`);
