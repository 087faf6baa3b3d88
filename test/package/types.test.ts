import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { expect, test } from 'vitest';
import { ROOT, typeErrors } from '../support/programs.js';
import { temporaryFolder } from '../support/stores.js';

test('inputs, filters and results are typed from the role types, and as the schema has them', async () => {
  expect(await typeErrors(ROOT, '--noEmit', 'test/package/types.ts')).toBe('');
});

test('a package can export a role type, a directory and its results, and write declarations for them', async () => {
  const folder = temporaryFolder();
  for (const part of ['dist', 'package.json'])
    cpSync(join(ROOT, part), join(folder, 'node_modules/rolebook', part), { recursive: true });
  cpSync(join(ROOT, 'test/package/declarations.ts'), join(folder, 'index.mts'));
  expect(await typeErrors(folder, '--declaration', 'index.mts')).toBe('');
});

test('the report of the public types is current. "npm run public-types" writes it', async () => {
  const folder = temporaryFolder();
  const packageJsonFullPath = join(ROOT, 'package.json');
  // One module with a namespace for each entry point, so that the types which they share are listed once.
  const entries = Object.entries(JSON.parse(readFileSync(packageJsonFullPath, 'utf8')).exports)
    .filter(([, target]) => target.types)
    .map(([name, target]) => [`rolebook${name.slice(1).replace('/', '_')}`, join(ROOT, target.default)])
    .map(([name, file]) => `import * as ${name} from ${JSON.stringify(file)};\nexport { ${name} };\n`);
  const entry = join(folder, 'entries.d.mts');
  writeFileSync(entry, entries.join(''));
  const compilerOptions = { module: 'nodenext', strict: true, skipLibCheck: true, types: [] };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: { enabled: true, includeForgottenExports: true, reportFolder: folder, reportTempFolder: folder },
    },
  });
  expect(Extractor.invoke(config, { localBuild: true }).errorCount).toBe(0);
  const report = readFileSync(join(folder, 'rolebook.api.md'), 'utf8');
  const types = /```ts\n(.*)```/s.exec(report)[1].replace(/^ *\/\/ (@public|\(undocumented\)).*\n/gm, '');
  await expect(types.trimStart()).toMatchFileSnapshot('public-types.txt');
});

test.each(['index', 'server', 'storage', 'testing'])(
  'each export of %s.ts has a doc comment with an example',
  (entry) => {
    const source = (file) => readFileSync(join(ROOT, 'src', `${file}.ts`), 'utf8');
    const exported = [...source(entry).matchAll(/\{([^}]*)\} from '(.*)\.js'/g)].flatMap(([, names, file]) =>
      [...names.matchAll(/(?:type )?(\w+)(?: as \w+)?/g)].map(([, name]) => ({ name, file })),
    );
    const lacksExample = ({ name, file }) =>
      !new RegExp(String.raw`@example\n(?: \*(?: .*)?\n)+ \*/\nexport (?:async )?\w+ ${name}\b`).test(source(file));
    expect(exported).not.toEqual([]);
    expect(exported.filter(lacksExample)).toEqual([]);
  },
);
