import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { defineConfig, type Plugin, type TestProjectInlineConfiguration } from 'vitest/config';

/** These take every kind of transaction and lock. The rest add minutes, and run on request. */
const BEHIND_PGBOUNCER = process.env.WHOLE_SUITE ? '*' : '{pages,search,changes,erase}';

const ONLY_ON_POSTGRES = ['test/**/postgres/**/*.test.ts', 'test/**/postgres*.test.ts'];
/** These need only Node, but start a process for nearly every step, which takes minutes. */
const COMMANDS = ['test/cli/**/*.test.ts', 'test/server/hostile.test.ts'];
const IN_OWN_PROJECTS = ['test/system/**', 'test/shared/**'];
const START_POSTGRES = 'test/support/postgres-setup.ts';

/** The test files that repeat tests for each store, by means of `test/support/stores.ts`. */
function filesOnEveryStore(): string[] {
  const folder = join(import.meta.dirname, 'test');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.test.ts'))
    .filter((path) =>
      /\b(onEveryStore|onEveryRepository|STORES|SQL_STORES|AVAILABLE_STORES)\b/.test(
        readFileSync(join(folder, path), 'utf8'),
      ),
    )
    .map((path) => `test/${path.replaceAll(sep, '/')}`);
}

function project(name: string, options: TestProjectInlineConfiguration['test']): TestProjectInlineConfiguration {
  return { extends: true, test: { name, ...options } };
}

/** A worker thread cannot load TypeScript. So the sources look for their threads' modules among the built files. */
const builtThreadModules: Plugin = {
  name: 'built-thread-modules',
  transform(code, id) {
    if (!id.endsWith('/src/store/sqlite/thread-module.ts')) return undefined;
    return code.replace('import.meta.url', JSON.stringify(new URL('dist/store/sqlite/', import.meta.url)));
  },
};

export default defineConfig({
  plugins: [builtThreadModules],
  // Vite would give our code graphql's ES module, and Node gives Yoga its CommonJS one. They refuse each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    // Tests wait much for disks and databases.
    maxWorkers: '150%',
    // Loading and warming up the code for each file would take a quarter of the run.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    exclude: ['**/node_modules/**'],
    projects: [
      // `npm test` runs the first two, which need nothing but Node.
      project('default', {
        include: ['test/**/*.test.ts'],
        exclude: [...IN_OWN_PROJECTS, ...ONLY_ON_POSTGRES, ...COMMANDS],
        provide: { stores: ['memory', 'sqlite'] },
      }),
      // The tests of access and limits once more, with every query compiled.
      project('lane', {
        include: ['test/directory/{access,secrets,limits}.test.ts', 'test/server/{jwt,limits,secrets,tokens}.test.ts'],
        provide: { lane: true, stores: ['memory'] },
      }),
      project('commands', { include: COMMANDS, exclude: ONLY_ON_POSTGRES, provide: { stores: ['memory', 'sqlite'] } }),
      project('postgres', {
        include: [...ONLY_ON_POSTGRES, ...filesOnEveryStore()],
        exclude: IN_OWN_PROJECTS,
        provide: { stores: ['postgres'] },
        globalSetup: START_POSTGRES,
        runner: 'test/support/postgres-runner.ts',
      }),
      project('system', { include: ['test/system/**/*.test.ts'] }),
      project('pgbouncer', {
        include: [
          `test/directory/**/${BEHIND_PGBOUNCER}.test.ts`,
          'test/store/{checks,reads,writes}.test.ts',
          'test/store/postgres/servers.test.ts',
        ],
        globalSetup: 'test/system/pgbouncer-setup.ts',
      }),
      project('shared', { include: ['test/shared/**/*.test.ts'], globalSetup: START_POSTGRES }),
    ],
  },
});
