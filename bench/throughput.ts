// Rolebook beside a bare server and its peers. docs/performance.md gives the method.
import { chartOf } from './chart.js';
import { CONTENDERS, withBaseline } from './contenders.js';
import { ratio, table, whole } from './figures.js';
import { CONNECTIONS } from './load.js';
import { measure, WRITE_ROUND_FACTOR } from './rounds.js';
import { parseCheckout, parsePeople, type RoundSettings, roundsCommand, save, saveResults } from './settings.js';
import { targetTable, throughputTargets, USUAL_PEOPLE } from './targets.js';
import { DEEP_REPORTS, RANKED_SEARCH, WORKLOADS, type Workload } from './workloads.js';

const options = roundsCommand('bench', CONTENDERS, [...WORKLOADS, RANKED_SEARCH, DEEP_REPORTS])
  .option('--people <n>', 'the size of the directory', parsePeople, USUAL_PEOPLE)
  .option('--baseline <checkout>', 'also run the Rolebook that is built there, such as the last release', parseCheckout)
  .parse()
  .opts<RoundSettings & { people: number; baseline?: string }>();
const settings = options.baseline ? { ...options, servers: withBaseline(options.servers, options.baseline) } : options;
const measurements = await measure([settings.people], settings);

function sectionOf({ name, title }: Workload): string[] {
  const of = (server: string) => measurements.find((one) => one.workload === name && one.server === server);
  const rows = settings.servers.flatMap((server) => {
    const measured = of(server.name);
    if (!measured) return [];
    const speeds = measured.rounds.map(({ perSecond }) => perSecond);
    const comparedWith = server.comparedWith ?? (server.script && 'rolebook');
    const ours = comparedWith ? of(comparedWith) : undefined;
    const cells = [
      server.title,
      whole(measured.perSecond),
      `${whole(Math.min(...speeds))}–${whole(Math.max(...speeds))}`,
      measured.p99Milliseconds.toFixed(1),
      whole(measured.megabytes),
      ratio(measured, of('bare'))?.toFixed(2) ?? '–',
      ratio(ours, measured)?.toFixed(2) ?? '–',
    ];
    return [cells];
  });
  const header = [title, 'Requests/s', 'Range', 'p99, ms', 'Memory, MB', '÷ bare', 'Rolebook ÷ it'];
  return rows.length > 0 ? [table(header, rows)] : [];
}

const caption = `${whole(settings.people)} people, ${CONNECTIONS} connections, median of ${settings.rounds} × ${settings.seconds} s (${WRITE_ROUND_FACTOR * settings.seconds} s with writes).`;
const targets = throughputTargets(measurements);
const report = [caption, ...settings.workloads.flatMap(sectionOf), targetTable(targets)].join('\n\n');
saveResults(settings, 'throughput', report, { measurements, targets });
save(settings, 'throughput.svg', chartOf(measurements, settings, caption));
