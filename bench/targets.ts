// What Rolebook is held to, on SQLite with 100,000 people unless a row says otherwise.
import { ratio, table, whole } from './figures.js';
import type { Measurement } from './rounds.js';

export const USUAL_PEOPLE = 100_000;

export interface Target {
  readonly measure: string;
  readonly must: number;
  readonly aim: number;
  readonly unit: '' | '×' | ' MB';
  /** Undefined if the run left out what it takes. */
  readonly value: number | undefined;
  /** The same with a bearer token. */
  readonly withToken?: number;
}

const RATIOS = [
  ['One user, share of the bare server', 'user', 'bare', 0.5, 0.8],
  ['Page of 50, share of the bare server', 'page', 'bare', 0.3, 0.6],
  ['Email filter, share of the bare server', 'email', 'bare', 0.3, 0.6],
  ['One user, against Mercurius with loaders', 'user', 'mercurius', 2, 4],
  ['Page of 50, against Mercurius with loaders', 'page', 'mercurius', 2, 4],
  ['Creating users with 32 writers, against the same', 'create', 'mercurius', 1, 3],
  ['Page of 50 on PostgreSQL, against PostGraphile', 'page', 'postgraphile', 1.5, 3],
] as const;

const READS = { user: 'One user', page: 'Page of 50', email: 'Email filter', search: 'Search' };

export function throughputTargets(measurements: readonly Measurement[]): Target[] {
  const ratios = RATIOS.map(([measure, workload, peer, must, aim]): Target => {
    const of = (server: string) => measurements.find((one) => one.server === server && one.workload === workload);
    const target = { measure, must, aim, unit: peer === 'bare' ? '' : '×' } as const;
    if (peer === 'postgraphile') return { ...target, value: ratio(of('rolebook-postgres'), of(peer)) };
    return { ...target, value: ratio(of('rolebook'), of(peer)), withToken: ratio(of('rolebook-token'), of(peer)) };
  });
  const rankedShare = (server: string): number | undefined => {
    const of = (workload: string) => measurements.find((one) => one.server === server && one.workload === workload);
    return ratio(of('search-ranked'), of('search'));
  };
  const ranked = { measure: 'Ranked search, share of the plain one', must: 0.5, aim: 0.8, unit: '' } as const;
  ratios.push({ ...ranked, value: rankedShare('rolebook'), withToken: rankedShare('rolebook-token') });
  const share = (workload: string, server: string, other: string): number | undefined => {
    const of = (name: string) => measurements.find((one) => one.server === name && one.workload === workload);
    return ratio(of(server), of(other));
  };
  for (const [workload, title] of Object.entries(READS)) {
    const value = share(workload, 'company-staff', 'company-admin');
    ratios.push({
      measure: `${title} as staff under a policy, share of an admin's`,
      must: 0.7,
      aim: 0.9,
      unit: '',
      value,
    });
  }
  for (const workload of ['user', 'page'] as const) {
    const value = share(workload, 'company-admin', 'baseline');
    ratios.push({
      measure: `${READS[workload]} with a tenth inactive, share of the baseline`,
      must: 0.9,
      aim: 1,
      unit: '',
      value,
    });
  }
  const peak = (server: string): number | undefined => {
    const peaks = measurements.filter((one) => one.server === server).map(({ megabytes }) => megabytes);
    return peaks.length > 0 ? Math.max(...peaks) : undefined;
  };
  return [...ratios, { ...memoryTarget(peak('rolebook')), withToken: peak('rolebook-token') }];
}

export function memoryTarget(value: number | undefined): Target {
  return { measure: 'Resident memory under load, without mapped files', must: 300, aim: 150, unit: ' MB', value };
}

export function scalingTarget(measure: string, value: number | undefined): Target {
  return { measure, must: 0.6, aim: 0.9, unit: '', value };
}

function cellOf(value: number | undefined, { must, aim, unit }: Target): string {
  if (value === undefined) return '–';
  const reaches = (bound: number): boolean => (aim > must ? value >= bound : value <= bound);
  const verdict = reaches(aim) ? 'aim met' : reaches(must) ? 'met' : '**missed**';
  return `${unit === ' MB' ? whole(value) : value.toFixed(2)}${unit}, ${verdict}`;
}

export function targetTable(targets: readonly Target[]): string {
  const columns = targets.some(({ withToken }) => withToken !== undefined) ? 5 : 4;
  const rows = targets.map((target) => {
    const { measure, must, aim, unit, value, withToken } = target;
    return [measure, must + unit, aim + unit, cellOf(value, target), cellOf(withToken, target)].slice(0, columns);
  });
  return table(['Measure', 'Must reach', 'Aim', 'Measured', 'With a token'].slice(0, columns), rows);
}
