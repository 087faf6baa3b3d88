// How frozen/ was made, apart from its imports: npx tsx test/release-1/record.ts <a built checkout of release 1>
// The folder never changes. This is kept to say what it holds, and to be copied for a later release.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { SECRET_KEY } from '../fixtures/badge.js';
import { at, clientOf } from '../support/client.js';
import { startCluster } from '../support/postgres-cluster.js';
import { postgresProgram } from '../support/postgres-programs.js';
import { ROOT } from '../support/programs.js';
import { frozenPath } from './frozen.js';
import * as probes from './probes.js';

const release = resolve(process.argv[2]);
const moduleUrl = (...parts) => pathToFileURL(join(...parts)).href;
const scratch = mkdtempSync(join(tmpdir(), 'rolebook-'));
const write = (name, text) => writeFileSync(frozenPath(name), text);
const writeJson = (name, value) => write(name, `${JSON.stringify(value, null, 1)}\n`);

const config = join(scratch, 'config.mjs');
writeFileSync(
  config,
  `import * as rolebook from '${moduleUrl(release, 'dist/index.js')}';
  import { defineBadge } from '${moduleUrl(ROOT, 'test/fixtures/badge.js')}';
  export default { roleTypes: [defineBadge(rolebook)] };`,
);
const main = join(release, 'dist/cli/main.js');
const env = { ROLEBOOK_SECRET_KEY: SECRET_KEY };
const rolebook = (...args) => execFileSync(process.execPath, [main, ...args], { env, encoding: 'utf8' });

async function withServer(flags, work) {
  const child = spawn(process.execPath, [main, 'serve', '--port', '0', ...flags], { env });
  const [url] = /http:\S+/.exec(await once(child.stdout, 'data'));
  try {
    return await work(url);
  } finally {
    child.kill();
    await once(child, 'close');
  }
}

async function recordExports() {
  const packageJsonFullPath = join(release, 'package.json');
  const { exports } = JSON.parse(readFileSync(packageJsonFullPath, 'utf8'));
  const [values, namespaces, reexports] = [{}, [], []];
  for (const [path, target] of Object.entries(exports).filter(([, target]) => target.types)) {
    const [specifier, namespace] = [`rolebook${path.slice(1)}`, path.slice(2) || 'main'];
    values[specifier] = Object.keys(await import(moduleUrl(release, target.default)));
    namespaces.push(`import * as ${namespace} from '${join(release, target.default)}';\nexport { ${namespace} };\n`);
    const lists = readFileSync(join(release, target.types), 'utf8').match(/(?<={ ).*(?= })/g);
    const names = lists.flatMap((list) => list.replaceAll('type ', '').split(/, ?/)).filter(Boolean);
    const lines = names.map((name) => `  ${name} as ${namespace}_${name},\n`);
    reexports.push(`export type {\n${lines.join('')}} from '${specifier}';\n`);
  }
  writeJson('exports.json', { paths: Object.keys(exports), values });
  write('exports.ts', reexports.join(''));
  const entry = join(scratch, 'entries.d.mts');
  writeFileSync(entry, namespaces.join(''));
  const compilerOptions = { module: 'nodenext', strict: true, skipLibCheck: true, types: [] };
  const configObject = {
    projectFolder: release,
    mainEntryPointFilePath: entry,
    newlineKind: 'lf',
    compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
    dtsRollup: { enabled: true, untrimmedFilePath: frozenPath('declarations.d.ts') },
  };
  Extractor.invoke(ExtractorConfig.prepare({ packageJsonFullPath, configObject }), { localBuild: true });
}

function commandsFrom(words) {
  const help = probes.parseHelp(rolebook(...words, '--help'));
  return [{ words, ...help }, ...help.subcommands.flatMap((word) => commandsFrom([...words, word]))];
}

/** Starts from the people, history and tokens of format-1, and adds what those lack. `keep` copies the store. */
async function recordStore(name, db, keep) {
  const flags = ['--db', db, '--config', config];
  const importFile = (path) => JSON.parse(rolebook('import', path, '--json', ...flags)).transaction;
  const createToken = (...args) => rolebook('token', 'create', ...args, ...flags).trim();
  importFile(join(release, 'test/fixtures/format-1/backup.jsonl'));
  const undoable = probes.IMPORTS.map((file) => importFile(frozenPath(`imports/${file}`)));
  const tokens = {
    admin: createToken('admin', '--scope', 'admin'),
    reader: createToken('second reader', '--scope', 'read'),
    lena: createToken('lena', '--scope', 'write', '--user', 'lena'),
    revoked: createToken('revoked', '--scope', 'admin'),
    expired: createToken('expired', '--scope', 'admin', '--expires', '1s'),
  };
  rolebook('token', 'revoke', 'revoked', ...flags);
  const asAdmin = (work) =>
    withServer([...flags, ...probes.HIGHER_COST_LIMIT], (url) => work(clientOf(fetch, url, tokens.admin)));
  const recorded = await asAdmin(async ({ ask }) => {
    const changeCursor = (await ask('{ changes(last: 1) { resumeCursor } }')).changes.resumeCursor;
    const attributes = [{ key: 'title', values: ['Senior Engineer'] }];
    for (const step of [
      { updateRole: { role: at('users/lena'), set: { user: { attributes } } } },
      { addRole: { to: at('users/karl'), collection: 'badge', role: { badge: { name: 'main', serial: 'XK8' } } } },
      { createUser: { name: 'whole', fullName: 'Anna Maria van der Berg', externalId: 'E-8' } },
      { removeRole: { collection: at('users'), name: 'Tomás Okafor' } },
    ]) {
      const apply = 'mutation ($step: Step!) { apply(input: { steps: [$step] }) { transaction } }';
      undoable.push((await ask(apply, { step })).apply.transaction);
    }
    const { users } = await ask('{ users(orderBy: SURNAME, first: 3) { pageInfo { endCursor } } }');
    return {
      changeCursor,
      changesAfter: await ask(probes.CHANGES_AFTER, { after: changeCursor }),
      userCursor: users.pageInfo.endCursor,
      usersAfter: await ask(probes.USERS_AFTER, { after: users.pageInfo.endCursor }),
      contents: await ask(probes.CONTENTS),
    };
  });
  const tokenList = rolebook('token', 'list', '--json', ...flags)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  keep(flags);
  const undone = await asAdmin(async ({ ask }) => {
    const undo = async (transactions) => {
      for (const transaction of transactions.toReversed()) await ask(probes.UNDO, { transaction });
      return { transactions: transactions.toReversed(), people: await ask(probes.PEOPLE) };
    };
    // First the edits, and then the imports.
    return [await undo(undoable.slice(probes.IMPORTS.length)), await undo(undoable.slice(0, probes.IMPORTS.length))];
  });
  writeJson(`stores/${name}.json`, { tokens, tokenList, ...recorded, undone });
}

for (const folder of ['schemas', 'stores']) mkdirSync(frozenPath(folder));
for (const [name, flags] of Object.entries(probes.schemaFlags(config)))
  write(`schemas/${name}`, rolebook('schema', ...flags));
await recordExports();
cpSync(join(release, 'examples/own-store'), frozenPath('own-store'), {
  recursive: true,
  filter: (path) => !path.endsWith('.json'),
});
writeJson('commands.json', commandsFrom([]));
writeJson('limits.json', Object.keys((await import(moduleUrl(release, 'dist/model/limits.js'))).defaultLimits));
await withServer(['--db', 'memory'], async (url) =>
  writeJson('http.json', { routes: await probes.probeRoutes(url), metrics: await probes.metricNames(url) }),
);

const file = join(scratch, 'store.sqlite');
await recordStore('sqlite', file, (flags) => {
  rolebook('export', '--format', 'backup', '--output', frozenPath('stores/backup.jsonl'), ...flags);
  copyFileSync(file, frozenPath('stores/store.sqlite'));
});

const cluster = await startCluster();
try {
  await recordStore('postgres', `${cluster.url}?schema=release_1`, () => {
    const flags = ['--schema', 'release_1', '--inserts', '--no-owner', '--no-privileges'];
    const dump = execFileSync(postgresProgram('pg_dump'), [...flags, cluster.url], { encoding: 'utf8' });
    // Only psql knows the backslash commands, and only PostgreSQL 17 and later the timeout.
    write('stores/postgres.sql', dump.replace(/^(\\(un)?restrict |SET transaction_timeout|-- Dumped ).*\n/gm, ''));
  });
} finally {
  await cluster.remove();
  rmSync(scratch, { recursive: true });
}
