// Bundles the app into dist/web, which src/http/app serves.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const outdir = join(folder, '../dist/web');
const read = (path) => readFileSync(join(folder, path), 'utf8');

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: folder,
  entryPoints: ['src/main.tsx', 'src/style.css', 'icon.svg'],
  entryNames: '[name]-[hash]',
  outdir,
  loader: { '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome123', 'firefox128', 'safari17.5'],
  metafile: true,
});

let page = read('index.html');
for (const [output, { entryPoint, inputs }] of Object.entries(metafile.outputs))
  page = page.replace(`"${entryPoint ?? Object.keys(inputs)[0]}"`, `"${basename(output)}"`);
writeFileSync(join(outdir, 'index.html'), page);

// The server rewrites these for a schema with prefixes.
const inputs = Object.keys(metafile.inputs);
const documents = inputs
  .filter((path) => path.startsWith('src/'))
  .flatMap((path) =>
    [
      ...read(path)
        .replaceAll('\r\n', '\n')
        .matchAll(/graphql\(`([^`]+)`\)/g),
    ].map(([, text]) => text),
  );
writeFileSync(join(outdir, 'documents.json'), JSON.stringify(documents));

const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const licences = [...packages].map((path) => {
  const file = readdirSync(join(folder, path)).find((name) => /^licen[cs]e/i.test(name));
  return `${path.replace(/^.*node_modules\//, '')}\n\n${read(join(path, file))}`;
});
writeFileSync(join(outdir, 'licences.txt'), licences.join('\n\n'));
