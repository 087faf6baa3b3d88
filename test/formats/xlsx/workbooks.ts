import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { workbookOf } from '../../../src/formats/xlsx/write.js';

/** A workbook with these rows as text. */
export const workbookWith = (rows: string[][]): Promise<Buffer> => buffer(workbookOf(Readable.from(rows), () => {}));

export function zipOf(parts: Record<string, string | Buffer>): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(parts))
    zip.addBuffer(Buffer.from(content), name, { mtime: new Date(2000, 0) });
  zip.end();
  return buffer(zip.outputStream);
}

const relationships = (...targets: string[][]) =>
  `<Relationships>${targets.map(([type, target]) => `<Relationship Id="${type}" Type="t/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** The parts of the smallest workbook with this XML in its sheet. Style 1 is a date, and style 2 has five digits. */
export function partsWith(sheetData: string, strings: string[] = []): Record<string, string> {
  return {
    '_rels/.rels': relationships(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml':
      '<workbook><workbookPr date1904="0"/><sheets><sheet name="People" r:id="worksheet"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': relationships(
      ['worksheet', '/xl/a.xml'],
      ['sharedStrings', 's.xml'],
      ['styles', 'f.xml'],
    ),
    'xl/f.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    'xl/s.xml': `<sst>${strings.map((text) => `<si>${text.startsWith('<') ? text : `<t>${text}</t>`}</si>`).join('')}</sst>`,
    'xl/a.xml': `<x:worksheet><x:sheetData>${sheetData}</x:sheetData></x:worksheet>`,
  };
}

export const shared = (index: number): string => `<c t="s"><v>${index}</v></c>`;
