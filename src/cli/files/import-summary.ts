import type { FieldChange, ImportCounts, ImportedPerson, ImportSummary } from '../../directory/index.js';
import type { ImportedColumn } from '../../formats/record.js';
import { printable, quote } from '../../model/errors.js';

export function printSummary(label: string, report: ImportSummary, dryRun: boolean): void {
  const { collections, columns, people, lookalikes, transaction } = report;
  const groups = collections === 0 ? '' : `; ${collections} ${collections === 1 ? 'group or list' : 'groups or lists'}`;
  print([
    `${label}: ${showCounts(report)}${groups}${dryRun ? ' (dry run: nothing was written)' : ''}`,
    ...columnLines(columns),
  ]);
  for (const person of people) print(personLines(person));
  if (lookalikes === null) print(['  Too many to check for duplicates now. "rolebook duplicates" does.']);
  else if (lookalikes)
    print([
      `  ${lookalikes} of the new people ${lookalikes === 1 ? 'looks' : 'look'} like someone who was here. "rolebook duplicates" lists them.`,
    ]);
  if (transaction !== undefined) print([`  "rolebook undo" takes back this transaction: ${transaction}`]);
}

export function print(lines: readonly string[]): void {
  console.log(lines.map(printable).join('\n'));
}

export function showCounts({ created, updated, unchanged, skipped, missing }: ImportCounts): string {
  const counts = `${created} created, ${updated} updated, ${unchanged} unchanged, ${skipped} skipped`;
  return missing === 0 ? counts : `${counts}, ${missing} missing`;
}

export function columnLines(columns: readonly ImportedColumn[]): string[] {
  const width = columns.reduce((widest, { column }) => Math.max(widest, Math.min(column.length, 40)), 0);
  return columns.map(
    ({ column, field, guessed }) => `  ${column.padEnd(width)}  ->  ${field}${guessed ? '  (guessed)' : ''}`,
  );
}

function personLines({ name, line, outcome, fields }: ImportedPerson): string[] {
  const show = (values: FieldChange['before']): string => values?.map(quote).join(', ') ?? '(none)';
  return [
    `  ${outcome.toLowerCase()} ${name}${line === undefined ? '' : ` (line ${line})`}`,
    ...fields.map(({ field, before, after }) => `      ${field}: ${show(before)} -> ${show(after)}`),
  ];
}
