import type { LevelWithSilent } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { Directory } from '../directory/directory.js';
import { Catalog } from '../model/catalog.js';
import { printable, RolebookError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { loadSchema, type SchemaOptions } from '../schema/load-schema.js';
import type { ClaimRule, JwtOptions } from '../server/access/jwt.js';
import { createHandler } from '../server/handler.js';
import { Listener } from '../server/listener.js';
import { GRAPHQL_PATH } from '../server/routes.js';
import { isMissing } from '../store/open-repository.js';
import { demoSteps } from './demo.js';
import { createLogger } from './log.js';
import { openStore } from './store.js';

interface ServeOptions extends SchemaOptions {
  readonly db: string;
  readonly port: number;
  readonly host: string;
  readonly demo?: boolean;
  readonly jwtJwksUrl?: string;
  readonly jwtIssuer?: string;
  readonly jwtAudience?: string;
  readonly jwtAdmin?: readonly ClaimRule[];
  readonly jwtWrite?: readonly ClaimRule[];
  readonly allowedHost?: readonly string[];
  readonly corsOrigin?: readonly string[];
  readonly allowAnonymousAdmin?: boolean;
  readonly logLevel: LevelWithSilent;
  readonly limit?: Partial<Limits>;
}

/** At a stop, a request gets its run time and this much more, to be received and answered. */
const TRANSFER_MILLISECONDS = 10_000;

/** Serves until the process is asked to stop. */
export async function serve(options: ServeOptions): Promise<void> {
  const { db, port, host, allowedHost = [] } = options;
  const jwt = jwtOptions(options);
  const schema = await loadSchema(new Catalog(), options);
  const listener = await Listener.open(host, port);
  let directory: Directory | undefined;
  try {
    const needsTokens = !listener.isLoopback && !jwt;
    if (needsTokens && !options.allowAnonymousAdmin && (await isMissing(db))) throw wouldBeOpen(host);
    directory = await openStore(db, options.limit);
    const logger = createLogger(options.logLevel);
    if (needsTokens && !(await directory.tokens.wereEverMade())) {
      if (!options.allowAnonymousAdmin) throw wouldBeOpen(host);
      logger.warn('Everyone who reaches this server is an admin, until a token is made');
    }
    if (options.demo && !(await directory.fillIfEmpty(demoSteps())))
      console.error('The store holds data, so no demo data was added.');
    const registry = new Registry();
    collectDefaultMetrics({ register: registry });
    const hosts = listener.isLoopback ? [host, ...allowedHost] : allowedHost.length > 0 ? allowedHost : 'any';
    listener.serve(createHandler(directory, logger, { schema, jwt, hosts, origins: options.corsOrigin, registry }));
    const stopped = stopSignal();
    console.log(`Rolebook is at ${listener.origin}${GRAPHQL_PATH}`);
    await stopped;
    logger.info('Stopping');
  } finally {
    await listener.close((directory?.limits.runMilliseconds ?? 0) + TRANSFER_MILLISECONDS);
    await directory?.close();
  }
  // Log lines that nobody reads would keep the process from ending.
  setTimeout(() => process.exit(), 1000).unref();
}

function jwtOptions(options: ServeOptions): JwtOptions | undefined {
  const { jwtJwksUrl: jwksUrl, jwtIssuer: issuer, jwtAudience: audience, jwtAdmin: admin, jwtWrite: write } = options;
  if (jwksUrl && issuer && audience) return { jwksUrl, issuer, audience, admin, write };
  if (!jwksUrl && !issuer && !audience && !admin?.length && !write?.length) return undefined;
  throw new RolebookError('BAD_USER_INPUT', 'JWTs need all of --jwt-jwks-url, --jwt-issuer and --jwt-audience.');
}

function wouldBeOpen(host: string): RolebookError {
  return new RolebookError(
    'BAD_USER_INPUT',
    `Refusing to serve on ${printable(host)} without credentials: everyone who reaches it would be an admin. Make a token with "rolebook token create", configure JWTs, or pass --allow-anonymous-admin.`,
  );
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
