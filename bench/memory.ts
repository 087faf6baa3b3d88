// Whether Rolebook's memory stays flat through one long mixed run.
import { checkAnswers } from './check.js';
import { CONTENDERS, type Contender } from './contenders.js';
import { median, table, whole } from './figures.js';
import { applyLoad, Bodies, SAMPLES_IN_SECOND } from './load.js';
import { Server } from './server.js';
import { loadCommand, parsePeople, type Settings, saveResults } from './settings.js';
import { memoryTarget, targetTable, USUAL_PEOPLE } from './targets.js';
import { WORKLOADS, type Workload } from './workloads.js';

const PARTS = 10;
/** The heap and the store's caches fill up in the first parts, so growth counts from this one, numbered from 0. */
const SETTLED_PART = 2;
const MOST_GROWTH = 1.1;

const settings = loadCommand('bench:memory', 600)
  .option('--people <n>', 'the size of the directory at the start', parsePeople, USUAL_PEOPLE)
  .option('--token', 'with a bearer token')
  .parse()
  .opts<Settings & { people: number; token?: boolean }>();
const contender = CONTENDERS.find(({ name }) => name === (settings.token ? 'rolebook-token' : 'rolebook')) as Contender;
const mix = WORKLOADS.find(({ name }) => name === 'mix') as Workload;

const server = await Server.start(contender, settings.people, mix, settings);
await checkAnswers(server, mix);
const bodies = new Bodies(mix);
await applyLoad(server, bodies, 0, 2 * settings.warmUp, settings);
const run = await applyLoad(server, bodies, 0, settings.seconds, settings);
await server.stop();

const partLength = run.megabytes.length / PARTS;
const parts = Array.from({ length: PARTS }, (_, part) =>
  run.megabytes.slice(Math.floor(part * partLength), Math.ceil((part + 1) * partLength)),
);
const growth = median(parts.at(-1) ?? []) / median(parts[SETTLED_PART] ?? []);
const isFlat = growth <= MOST_GROWTH;
const target = memoryTarget(run.megabytes.reduce((peak, sample) => Math.max(peak, sample)));
const report = [
  `${contender.title}, from ${whole(settings.people)} people: ${whole(run.perSecond)} requests/s, p99 ${run.p99Milliseconds} ms.`,
  table(
    ['Until, s', 'Median, MB', 'Peak, MB'],
    parts.map((part, index) => [((index + 1) * settings.seconds) / PARTS, median(part), Math.max(...part)].map(whole)),
  ),
  `The last tenth ÷ the third: ${growth.toFixed(2)}, ${isFlat ? 'flat' : '**not flat**'} (at most ${MOST_GROWTH}).`,
  targetTable([target]),
].join('\n\n');
const figures = { server: contender.name, people: settings.people, samplesInSecond: SAMPLES_IN_SECOND, ...run };
saveResults(settings, 'memory', report, { ...figures, growth, isFlat, targets: [target] });
