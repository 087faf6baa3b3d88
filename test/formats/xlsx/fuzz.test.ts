import { it } from 'vitest';
import { expectSurvivesDamage } from '../damage.js';
import { partsWith, shared, workbookWith, zipOf } from './workbooks.js';

const STRINGS = ['Name', 'Birthday', 'Zip', 'Email', 'Ida Kohl', 'ida@example.org'];
const ROWS = `<row r="1">${[0, 1, 2, 3].map(shared).join('')}</row><row r="3">${shared(4)}<c r="B3" s="1"><v>24231</v></c><c s="2"><v>1067</v></c>${shared(5)}</row>`;
const PARTS = partsWith(ROWS, STRINGS);
const PIECES = [
  '<row>',
  '</row>',
  '<c t="b"><v>1</v></c>',
  '<c s="1"><v>-1e99</v></c>',
  '<c r="XFD9"/>',
  '_x0000_',
  '_xD800_',
  '&#9;',
  '9',
  'e9',
  'dd',
  ';',
];

it.each(['xl/a.xml', 'xl/s.xml', 'xl/f.xml'])(
  'yields only what the model accepts from a workbook with a damaged %s',
  { timeout: 0 },
  (part) =>
    expectSurvivesDamage(
      [PARTS[part]],
      PIECES,
      {},
      { pack: (bytes) => zipOf({ ...PARTS, [part]: bytes }), share: 0.15, edits: 2 },
    ),
);

it('yields only what the model accepts from a damaged ZIP file', { timeout: 0 }, async () => {
  const file = await workbookWith([STRINGS.slice(0, 1), STRINGS.slice(4)]);
  await expectSurvivesDamage([file], ['PK\x01\x02', '\xff\xff\xff\xff'], { format: 'xlsx' }, { share: 0.15, edits: 2 });
});
