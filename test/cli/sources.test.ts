import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { table } from '../support/sources.js';
import { temporaryFolder } from '../support/stores.js';

test('a source is imported, tried and listed from the command line', async () => {
  const cwd = temporaryFolder();
  const rolebook = (line, input) => run(line.split(' '), { cwd, input });
  const night = (options, ...rows) =>
    rolebook(`import - --source hr --authoritative ${options}`, table('Ref,name,job title', ...rows));
  const first = await night('--column Ref=id --json', '1,Ada Quill,Cook', '2,Bo Wit,');
  expect(JSON.parse(first.stdout)).toMatchObject({
    created: 2,
    people: [{ name: 'Ada Quill' }, { outcome: 'CREATED' }],
  });

  const [dry, refused, sources, several] = await Promise.all([
    night('--missing deactivate --dry-run', '1,Ada Quill,Chef'),
    night('--max-missing 0', '1,Ada Quill,Chef'),
    rolebook('sources'),
    rolebook('import a.csv b.csv --source hr --missing remove'),
  ]);
  expect(dry.stdout).toMatch(/1 updated, .* 1 missing \(dry run/);
  expect(dry.stdout).toContain(
    'updated Ada Quill (line 2)\n      attributes.title: "Cook" -> "Chef"\n  deactivated Bo Wit\n',
  );
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('--max-missing 1') });
  expect(sources.stdout).toMatch(
    /^hr: 2 people, authoritative\n {2}last run 2\S+: 2 created.*\n {2}Ref {2}-> {2}id\n$/,
  );
  expect(several).toMatchObject({ code: 1, stderr: expect.stringContaining('one file') });
});
