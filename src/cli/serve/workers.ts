import cluster, { type Worker } from 'node:cluster';
import { on } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { Logger } from 'pino';
import { AggregatorRegistry, Registry } from 'prom-client';
import { RolebookError } from '../../model/errors.js';
import { STOP_MESSAGE, stopSignal } from './stop-signal.js';

/** Where the workers listen. */
export interface Place {
  readonly port: number;
  readonly isLoopback: boolean;
}

/** Not `cluster.isWorker`, which also holds under a process manager. */
const PLACE_VARIABLE = 'ROLEBOOK_WORKER_PLACE';
const METRICS = 'rolebook:metrics';
const RESTART_MILLISECONDS = 1000;

interface MetricsMessage {
  readonly type?: string;
  /** Undefined in the question, and if a worker did not answer. */
  readonly text?: string;
}

export function placeOfWorker(): Place | undefined {
  const text = process.env[PLACE_VARIABLE];
  return text && cluster.isWorker ? JSON.parse(text) : undefined;
}

/** Lets a worker's process end. */
export function leave(): void {
  if (process.connected) cluster.worker?.disconnect();
}

/** Runs this command again in each worker, and replaces one that ends, until the process is asked to stop. */
export async function superviseWorkers(
  count: number,
  place: Place,
  logger: Logger,
  onReady: () => void,
): Promise<void> {
  const metrics = new AggregatorRegistry();
  const listening = new Set<Worker>();
  let isStopping = false;
  const tell = (worker: Worker, message: string | MetricsMessage): void => void worker.send(message, () => {});
  const stop = (): void => {
    isStopping = true;
    for (const worker of listening) tell(worker, STOP_MESSAGE);
  };

  /** Says whether the worker came to listen. */
  function launch(): [listens: Promise<boolean>, ended: Promise<unknown>] {
    const worker = cluster.fork({ [PLACE_VARIABLE]: JSON.stringify(place) });
    worker.on('message', async (message: MetricsMessage) => {
      if (message.type === METRICS)
        tell(worker, { type: METRICS, text: await metrics.clusterMetrics().catch(() => undefined) });
    });
    // A message to a worker that is just ending fails, and its exit says all.
    worker.on('error', () => {});
    const ended = new Promise((resolve) => worker.once('exit', resolve)).then(() => listening.delete(worker));
    const listens = new Promise((resolve) => worker.once('listening', resolve)).then(() => {
      listening.add(worker);
      if (isStopping) tell(worker, STOP_MESSAGE);
      return true;
    });
    return [Promise.race([listens, ended.then(() => false)]), ended];
  }

  async function keepRunning(first: Promise<unknown>): Promise<void> {
    for (await first; !isStopping; ) {
      await setTimeout(RESTART_MILLISECONDS);
      if (isStopping) return;
      logger.error('A worker has ended, and is started again');
      await launch()[1];
    }
  }

  void stopSignal().then(() => {
    logger.info('Stopping');
    stop();
  });
  const launched = Array.from({ length: count }, launch);
  const running = Promise.all(launched.map(([, ended]) => keepRunning(ended)));
  const hasFailed = (await Promise.all(launched.map(([listens]) => listens))).includes(false) && !isStopping;
  if (hasFailed) stop();
  else if (!isStopping) onReady();
  await running;
  if (hasFailed) throw new RolebookError('BAD_USER_INPUT', 'A worker could not start. The line above says why.');
}

/** A worker's metrics. Whichever worker is asked, it shows those of all, added up. */
export class WorkerRegistry extends Registry {
  constructor() {
    super();
    AggregatorRegistry.setRegistries([this]);
    // Making one starts this worker's answers to the supervisor.
    new AggregatorRegistry();
  }

  override async metrics(): Promise<string> {
    const messages = on(process, 'message') as AsyncIterable<[MetricsMessage]>;
    process.send?.({ type: METRICS });
    for await (const [{ type, text }] of messages) {
      if (type !== METRICS) continue;
      if (text !== undefined) return text;
      break;
    }
    throw new Error('A worker did not report its metrics.');
  }
}
