import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

/** These take every kind of transaction and lock. The rest add minutes, and run on request. */
const BEHIND_PGBOUNCER = process.env.WHOLE_SUITE ? '*' : '{pages,search,changes,erase}';

function project(
  name: string,
  include: string[],
  exclude: string[] = [],
  globalSetup = 'test/support/postgres-setup.ts',
): TestProjectInlineConfiguration {
  return {
    extends: true,
    test: { name, include, exclude: ['**/node_modules/**', ...exclude], globalSetup },
  };
}

/** The tests of access and limits once more, with every query compiled. */
const laneProject: TestProjectInlineConfiguration = {
  extends: true,
  test: {
    name: 'lane',
    include: ['test/directory/{access,secrets,limits}.test.ts', 'test/server/{jwt,limits,secrets,tokens}.test.ts'],
    provide: { lane: true, stores: ['memory'] },
  },
};

export default defineConfig({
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
    projects: [
      project('default', ['test/**/*.test.ts'], ['test/system/**', 'test/shared/**']),
      laneProject,
      project('system', ['test/system/**/*.test.ts']),
      project(
        'pgbouncer',
        [
          `test/directory/**/${BEHIND_PGBOUNCER}.test.ts`,
          'test/store/{checks,reads,writes}.test.ts',
          'test/store/postgres/servers.test.ts',
        ],
        [],
        'test/system/pgbouncer-setup.ts',
      ),
      project('shared', ['test/shared/**/*.test.ts']),
    ],
  },
});
