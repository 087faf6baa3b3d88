import { relative } from 'node:path';
import { TestRunner } from 'vitest';

const namesPostgres = (text) => /postgres/i.test(text);

/**
 * Leaves out what `npm test` has run already: the tests at the top level of a file, unless their title or the file's
 * path names PostgreSQL. Vitest's own filters would report them as skipped.
 */
export default class PostgresRunner extends TestRunner {
  async importFile(path, source) {
    await super.importFile(path, source);
    if (source !== 'collect' || namesPostgres(relative(this.config.root, path))) return;
    const { tasks } = TestRunner.getCurrentSuite();
    tasks.splice(0, tasks.length, ...tasks.filter(({ type, name }) => type !== 'test' || namesPostgres(name)));
  }
}
