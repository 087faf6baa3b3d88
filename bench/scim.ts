// SCIM's three measures, each as a ratio of two things that take turns on one machine.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONTENDERS, type Contender } from './contenders.js';
import { median, table, whole } from './figures.js';
import { applyLoad, Bodies } from './load.js';
import { personAt, seeded } from './people.js';
import { workFolder } from './processes.js';
import { Server } from './server.js';
import { atLeast, loadCommand, type Settings, saveResults } from './settings.js';
import { type Target, targetTable, USUAL_PEOPLE } from './targets.js';
import { WORKLOADS, type Workload } from './workloads.js';

const SMALL_GROUP = 50;
const ADDITIONS = 200;
const PAGE_SIZE = 100;

const settings = loadCommand('bench:scim', 1)
  .option('--rounds <n>', 'how many runs each median of throughput is taken from', atLeast(1), 5)
  .option('--people <n>', 'half of them are in the large group', atLeast(1000), USUAL_PEOPLE)
  .parse()
  .opts<Settings & { rounds: number; people: number }>();
const { people, rounds } = settings;

const workload = (name: string): Workload => WORKLOADS.find((each) => each.name === name) as Workload;
const rolebook = CONTENDERS.find(({ name }) => name === 'rolebook') as Contender;
const figures: [string, string][] = [];

async function send<Answer>(server: Server, method: string, path: string, content?: object): Promise<Answer> {
  const init = { method, headers: { 'content-type': 'application/scim+json' }, body: JSON.stringify(content) };
  const response = await fetch(new URL(`/scim/v2${path}`, server.url), init);
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${path} got ${response.status} ${text}`);
  return text && JSON.parse(text);
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Reads every user as Okta does, and gives their ids. */
async function readAll(server: Server): Promise<string[]> {
  const ids = new Set<string>();
  for (let start = 1; start <= server.people; start += PAGE_SIZE) {
    const path = `/Users?startIndex=${start}&count=${PAGE_SIZE}`;
    for (const { id } of (await send<{ Resources: { id: string }[] }>(server, 'GET', path)).Resources) ids.add(id);
  }
  if (ids.size !== server.people) throw new Error(`The pages held ${ids.size} users, not ${server.people}.`);
  return [...ids];
}

async function lookups(server: Server): Promise<Target> {
  const file = join(workFolder(), 'paths');
  const paths = Array.from({ length: people }, (_, draw) => {
    const filter = `userName eq "${personAt(seeded(draw, 100, people)).login}"`;
    return `/scim/v2/Users?filter=${encodeURIComponent(filter)}\n`;
  });
  writeFileSync(file, paths.join(''));
  const sides = [new Bodies(workload('user')), { workload: workload('user'), fileFor: () => file }];
  for (const side of sides) await applyLoad(server, side, 0, settings.warmUp, settings);
  const pairs: number[][] = [];
  for (let round = 0; round < rounds; round++) {
    const pair: number[] = [];
    for (const side of sides)
      pair.push((await applyLoad(server, side, round / rounds, settings.seconds, settings)).perSecond);
    pairs.push(pair);
  }
  for (const [index, door] of ['GraphQL', 'SCIM'].entries())
    figures.push([`Lookups by name, ${door}`, `${whole(median(pairs.map((pair) => pair[index] ?? 0)))} a second`]);
  const value = median(pairs.map(([graphql = 0, scim = 0]) => scim / graphql));
  return { measure: "A lookup by userName, share of GraphQL's throughput", must: 0.5, aim: 0.8, unit: '', value };
}

async function paging(large: Server, ids: string[]): Promise<Target> {
  const small = await Server.start(rolebook, Math.round(people / 10), workload('user'), settings);
  await readAll(small);
  const tenth = await milliseconds(() => readAll(small));
  await small.stop();
  const all = await milliseconds(async () => {
    for (const id of await readAll(large)) ids.push(id);
  });
  figures.push(
    [`Reading ${whole(small.people)} users`, `${whole(tenth)} ms`],
    [`Reading ${whole(people)} users`, `${whole(all)} ms`],
  );
  return {
    measure: 'Reading all users: time for each, with ten times as many',
    must: 1.5,
    aim: 1.1,
    unit: '×',
    value: all / tenth / 10,
  };
}

async function additions(server: Server, ids: readonly string[]): Promise<Target> {
  const groups: { size: number; path: string; times: number[] }[] = [];
  for (const size of [SMALL_GROUP, Math.floor(people / 2)]) {
    const content = { displayName: `group of ${size}`, members: ids.slice(0, size).map((value) => ({ value })) };
    const { id } = await send<{ id: string }>(server, 'POST', '/Groups?excludedAttributes=members', content);
    groups.push({ size, path: `/Groups/${id}`, times: [] });
  }
  for (const value of ids.slice(-ADDITIONS)) {
    for (const { path, times } of groups) {
      const patch = (op: string) =>
        send(server, 'PATCH', path, { Operations: [{ op, path: 'members', value: [{ value }] }] });
      times.push(await milliseconds(() => patch('add')));
      await patch('remove');
    }
  }
  for (const { size, times } of groups)
    figures.push([`Adding a member to ${whole(size)}`, `${median(times).toFixed(2)} ms`]);
  const [few = 0, many = 0] = groups.map(({ times }) => median(times));
  return {
    measure: 'Adding a member: time in the large group, against the small',
    must: 1.5,
    aim: 1.1,
    unit: '×',
    value: many / few,
  };
}

// A workload that writes gets a copy of the store.
const server = await Server.start(rolebook, people, workload('mix'), settings);
try {
  const ids: string[] = [];
  const targets = [await lookups(server), await paging(server, ids), await additions(server, ids)];
  saveResults(
    settings,
    'scim',
    `${table([`With ${whole(people)} people`, 'Measured'], figures)}\n\n${targetTable(targets)}`,
    { targets },
  );
} finally {
  await server.stop();
}
