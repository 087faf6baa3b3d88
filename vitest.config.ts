import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

function project(name: string, include: string[], exclude: string[] = []): TestProjectInlineConfiguration {
  return {
    extends: true,
    test: { name, include, exclude: ['**/node_modules/**', ...exclude], globalSetup: 'test/support/postgres-setup.ts' },
  };
}

export default defineConfig({
  // Vite would give our code graphql's ES module, and Node gives Yoga its CommonJS one. They refuse each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      project('default', ['test/**/*.test.ts'], ['test/system/**', 'test/shared/**']),
      project('system', ['test/system/**/*.test.ts']),
      project('shared', ['test/shared/**/*.test.ts']),
    ],
  },
});
