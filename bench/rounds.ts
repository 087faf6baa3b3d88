import { setTimeout } from 'node:timers/promises';
import { checkAnswers } from './check.js';
import { median } from './figures.js';
import { applyLoad, Bodies, type Run } from './load.js';
import { Server } from './server.js';
import type { RoundSettings } from './settings.js';
import { type Workload, writes } from './workloads.js';

/** One server on one workload. Speed and latency are medians of the rounds, and memory is their peak. */
export interface Measurement {
  readonly workload: string;
  readonly server: string;
  readonly people: number;
  readonly perSecond: number;
  readonly p99Milliseconds: number;
  readonly megabytes: number;
  readonly rounds: readonly Run[];
}

const BUSY = 0.9;
/** A short round of writes could fall between two checkpoints, or leave one to the next server's round. */
export const WRITE_ROUND_FACTOR = 4;
const PAUSE_AFTER_WRITES_MILLISECONDS = 500;

function summarise(workload: Workload, { contender, people }: Server, rounds: readonly Run[]): Measurement {
  const perSecond = median(rounds.map((run) => run.perSecond));
  const warning = median(rounds.map((run) => run.loadBusy)) > BUSY ? ' (wrk may be the limit)' : '';
  console.error(`${workload.name}, ${contender.name}, ${people} people: ${perSecond.toFixed(0)}/s${warning}`);
  return {
    workload: workload.name,
    server: contender.name,
    people,
    perSecond,
    p99Milliseconds: median(rounds.map((run) => run.p99Milliseconds)),
    megabytes: Math.max(...rounds.flatMap((run) => run.megabytes)),
    rounds,
  };
}

async function interleave(
  workload: Workload,
  servers: readonly Server[],
  warm: Set<Server>,
  settings: RoundSettings,
): Promise<Measurement[]> {
  const { rounds, warmUp } = settings;
  const seconds = settings.seconds * (writes(workload) ? WRITE_ROUND_FACTOR : 1);
  const bodies = new Bodies(workload);
  for (const server of servers) await checkAnswers(server, workload);
  for (const server of servers) {
    await applyLoad(server, bodies, 0, warm.has(server) ? warmUp : 2 * warmUp, settings);
    warm.add(server);
  }
  const turns = servers.map((server) => ({ server, runs: [] as Run[] }));
  for (let round = 1; round <= rounds; round++) {
    // Turning the order round evens out a machine that drifts.
    for (const { server, runs } of round % 2 ? turns : turns.toReversed()) {
      if (writes(workload)) await setTimeout(PAUSE_AFTER_WRITES_MILLISECONDS);
      runs.push(await applyLoad(server, bodies, round / (rounds + 1), seconds, settings));
    }
  }
  bodies.remove();
  return turns.map(({ server, runs }) => summarise(workload, server, runs));
}

/** Each chosen server at each size, on each chosen workload that it serves. */
export async function measure(sizes: readonly number[], settings: RoundSettings): Promise<Measurement[]> {
  const { servers: contenders, workloads } = settings;
  const measurements: Measurement[] = [];
  for (const setup of new Set(workloads.map((workload) => workload.setup))) {
    const shared = workloads.filter((workload) => workload.setup === setup);
    const [servers, warm] = [[] as Server[], new Set<Server>()];
    for (const contender of contenders) {
      const first = shared.find((workload) => contender.workloads.includes(workload));
      if (first) for (const people of sizes) servers.push(await Server.start(contender, people, first, settings));
    }
    for (const workload of shared) {
      const serving = servers.filter(({ contender }) => contender.workloads.includes(workload));
      measurements.push(...(await interleave(workload, serving, warm, settings)));
    }
    for (const server of servers) await server.stop();
  }
  if (measurements.length === 0) throw new Error('None of these servers serves any of these workloads.');
  return measurements;
}
