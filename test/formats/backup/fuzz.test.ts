import fc from 'fast-check';
import { expect, test } from 'vitest';
import { card, company } from '../../support/people.js';
import { open, STORES } from '../../support/stores.js';

const odd = fc.constantFrom(
  'null',
  '0',
  '-1',
  '1',
  '2',
  '3',
  '4',
  '1e99',
  '1.5',
  '""',
  '"role"',
  '"user"',
  '"people"',
  '"\\u0000"',
  '[]',
  '{}',
  '[[]]',
  'true',
);
const VALUE = /(?<=:)(?:"[^"]*"|\d+|\{[^{}]*\})/g;

const mutation = fc.oneof(
  fc.tuple(fc.nat(), odd).map(([where, value]) => (text) => {
    const found = [...text.matchAll(VALUE)];
    const match = found[where % found.length];
    return match ? text.slice(0, match.index) + value + text.slice(match.index + match[0].length) : text;
  }),
  fc.tuple(fc.nat(), fc.nat(40), fc.string()).map(
    ([where, length, put]) =>
      (text) =>
        text.slice(0, where % text.length) + put + text.slice((where % text.length) + length),
  ),
  fc.tuple(fc.nat(), fc.nat()).map(([from, to]) => (text) => {
    const lines = text.split('\n');
    return lines.toSpliced(to % lines.length, 0, lines[from % lines.length]).join('\n');
  }),
);

test.each(STORES)('a mutated backup restores whole into %s, or gives a located error', async (store) => {
  const [source, copy] = [await open('memory'), await open(store)];
  await source.apply(company);
  await source.importFile(card('FN:Di', 'TITLE:Cook'));
  const backup = await source.export('BACKUP');
  await fc.assert(
    fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 3 }), async (mutations) => {
      const text = mutations.reduce((before, mutate) => mutate(before), backup);
      const outcome = await copy.importFile(text, { format: 'BACKUP', dryRun: true }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.message).toMatch(/^line \d+: /);
      else expect(outcome.created).toBe(4);
      expect(copy.log).toEqual([]);
    }),
    { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 200) },
  );
});
