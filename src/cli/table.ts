/** Aligns the cells in columns. */
export function tableOf(rows: readonly (readonly string[])[]): string {
  const widthOf = (at: number): number => rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0);
  const widths = (rows[0] ?? []).map((_, at) => widthOf(at));
  const lines = rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}
