import { destination, pino } from 'pino';
import type { Directory } from '../directory/directory.js';
import { Catalog } from '../model/catalog.js';
import { loadSchema, type SchemaOptions } from '../schema/load-schema.js';
import { createHandler, GRAPHQL_PATH } from '../server/handler.js';
import { Listener } from '../server/listener.js';
import { demoSteps } from './demo.js';
import { openStore } from './store.js';

interface ServeOptions extends SchemaOptions {
  readonly db: string;
  readonly port: number;
  readonly host: string;
  readonly demo?: boolean;
}

/** Serves until the process is asked to stop. */
export async function serve({ db, port, host, demo, ...shape }: ServeOptions): Promise<void> {
  const schema = await loadSchema(new Catalog(), shape);
  const listener = await Listener.open(host, port);
  let directory: Directory | undefined;
  try {
    directory = await openStore(db);
    if (demo && !(await directory.fillIfEmpty(demoSteps())))
      console.error('The store holds data, so no demo data was added.');
    listener.serve(createHandler(directory, pino(destination({ dest: process.stderr.fd, sync: true })), { schema }));
    const stopped = stopSignal();
    console.log(`Rolebook is at ${listener.origin}${GRAPHQL_PATH}`);
    await stopped;
  } finally {
    await listener.close();
    await directory?.close();
  }
}

/** A second signal ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
