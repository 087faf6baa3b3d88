// The latency of single reads over HTTP on loopback, beside a bare server that does no work.
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { personAt, seeded, writePeople } from './people.js';
import { MAIN, machine, rolebook, startServer, workFolder } from './processes.js';

const PEOPLE = Number(process.env.PEOPLE ?? 100_000);
const ROUNDS = 5;
const REQUESTS_IN_ROUND = 200;
const PAGE = 50;
const BARE_SERVER = `require('node:http').createServer((request, response) => request.resume().on('end', () => response.end('{}')))
  .listen(0, '127.0.0.1', function () { console.log('http://127.0.0.1:' + this.address().port) })`;

interface Work {
  readonly name: string;
  readonly query: string;
  value(index: number): string;
  /** Text that the answer must hold. */
  proof(index: number): string;
}

const agent = new Agent({ keepAlive: true });

function post(url: string, query: string, value?: string): Promise<string> {
  return new Promise((resolve, reject) => {
    request(url, { method: 'POST', agent, headers: { 'content-type': 'application/json' } }, (response) =>
      resolve(text(response)),
    )
      .on('error', reject)
      .end(JSON.stringify({ query, variables: { value } }));
  });
}

/** The cursor after each thousand users, from the second half of the list. */
async function deepCursors(url: string, order: string): Promise<string[]> {
  const query = `query ($value: String) { users(first: 1000, after: $value, orderBy: ${order}) { pageInfo { endCursor hasNextPage } } }`;
  const cursors: string[] = [];
  for (;;) {
    const { pageInfo } = JSON.parse(await post(url, query, cursors.at(-1))).data.users;
    if (!pageInfo.hasNextPage) return cursors.slice(cursors.length >> 1);
    cursors.push(pageInfo.endCursor);
  }
}

const folder = workFolder();
const db = join(folder, 'people.db');
await writePeople(join(folder, 'people.ldif'), 'ldif', PEOPLE, { phones: true });
rolebook('import', join(folder, 'people.ldif'), '--db', db);
const servers = [
  await startServer(MAIN, 'serve', '--db', db, '--port', '0', '--log-level', 'warn'),
  await startServer('-e', BARE_SERVER),
];
const [ours = '', bare = ''] = servers.map(({ url }) => url);

const PROFILE = 'name fullName emails { address } locations { city }';
const users = (args: string, fields = PROFILE): string =>
  `query ($value: String!) { users(${args}) { nodes { ${fields} } } }`;
const own = (index: number): string => personAt(index).work;
const someone = (): string => '"name":"u';

async function deepPage(order: string, fields: string, shown: string): Promise<Work> {
  const cursors = await deepCursors(ours, order);
  const query = users(`first: ${PAGE}, after: $value, orderBy: ${order}`, fields);
  return {
    name: `Deep page of ${PAGE} ${shown}, by \`${order}\``,
    query,
    value: (index) => cursors[index % cursors.length] ?? '',
    proof: someone,
  };
}

const works: Work[] = [
  {
    name: 'User by name',
    query: `query ($value: String!) { user(name: $value) { ${PROFILE} } }`,
    value: (index) => personAt(index).login,
    proof: own,
  },
  {
    name: 'User by email address',
    query: users('where: { emails: { some: { address: { eq: $value } } } }'),
    value: own,
    proof: own,
  },
  {
    name: 'Search, two words',
    query: users('first: 20, search: $value'),
    value: (index) => `${personAt(index).firstName} ${personAt(index).surname.slice(0, 4)}`,
    proof: someone,
  },
  { name: 'Search, a whole email address', query: users('first: 20, search: $value'), value: own, proof: own },
  {
    name: 'Search, phone digits',
    query: users('first: 20, search: $value'),
    value: (index) => personAt(index).phone.slice(3),
    proof: own,
  },
  ...['ADDED', 'SURNAME'].map((order) => ({
    name: `Search, two letters, by \`${order}\``,
    query: users(`first: 20, search: $value, orderBy: ${order}`),
    value: (index: number) => personAt(index).surname.slice(0, 2),
    proof: someone,
  })),
  await deepPage('ADDED', 'name fullName', 'names'),
  await deepPage('ADDED', PROFILE, 'profiles'),
  await deepPage('SURNAME', PROFILE, 'profiles'),
];

const times = new Map(works.map((work) => [work, { ours: [] as number[], bare: [] as number[] }]));
// Round 0 only warms up.
for (let round = 0; round <= ROUNDS; round++) {
  for (const [work, samples] of times) {
    for (const [url, taken] of [
      [ours, samples.ours],
      [bare, samples.bare],
    ] as const) {
      for (let count = 0; count < REQUESTS_IN_ROUND; count++) {
        const index = seeded(count, 100 + round, PEOPLE);
        const value = work.value(index);
        const start = performance.now();
        const answer = await post(url, work.query, value);
        if (round > 0) taken.push(performance.now() - start);
        if (url === ours && !answer.includes(work.proof(index)))
          throw new Error(`${work.name} gave a wrong answer: ${answer}`);
      }
    }
  }
}

const at = (samples: number[], share: number): number =>
  samples.sort((a, b) => a - b)[Math.floor(share * samples.length)] ?? Number.NaN;
console.log(
  `${PEOPLE} people, ${machine()}\n\n| Read | Median, ms | 95th percentile, ms | Median ÷ bare server's |\n|---|---|---|---|`,
);
for (const [{ name }, samples] of times) {
  const median = at(samples.ours, 0.5);
  console.log(
    `| ${name} | ${median.toFixed(2)} | ${at(samples.ours, 0.95).toFixed(2)} | ${(median / at(samples.bare, 0.5)).toFixed(1)} |`,
  );
}
for (const { child } of servers) child.kill();
