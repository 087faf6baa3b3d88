interface Rounds {
  readonly rounds: readonly { readonly perSecond: number }[];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** Taken within each round, so that a slow minute of the machine falls on both sides. */
export function ratio(ours: Rounds | undefined, theirs: Rounds | undefined): number | undefined {
  if (!ours || !theirs) return undefined;
  return median(ours.rounds.map(({ perSecond }, round) => perSecond / (theirs.rounds[round]?.perSecond ?? Number.NaN)));
}

export const whole = (value: number): string => Math.round(value).toLocaleString('en');

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}
