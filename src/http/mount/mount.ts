import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { type Logger, logFault } from '../../gate/logger.js';
import { type PlainResponse, Refusal, responseOf } from '../../gate/refusal.js';
import { GRAPHQL_PATH } from '../../graphql/path.js';
import { errorResponse } from '../../scim/errors.js';
import { SCIM_PATH } from '../../scim/path.js';
import { tailOf } from '../../scim/target.js';
import { InFlight } from '../in-flight.js';
import type { Router } from '../router.js';
import { normalizeRequest } from './host-request.js';

const POLL_MILLISECONDS = 20;

/** One without `graphql` has no streams. */
type MountedRouter = Pick<Router, 'listener'> & Partial<Router>;

/** What a mount has to know of the protocol that it serves. */
interface Protocol {
  /** Where our own server would get a request that came to the host at this path. */
  pathFor(hostPath: string): string;
  refuse(refusal: Refusal): PlainResponse;
}

export const GRAPHQL: Protocol = { pathFor: () => GRAPHQL_PATH, refuse: responseOf };
export const SCIM: Protocol = { pathFor: (hostPath) => SCIM_PATH + tailOf(hostPath), refuse: errorResponse };

/** Serves the API inside another program's server, called the host, at any path. It can close before the host does. */
export class Mount {
  readonly #inFlight = new InFlight();
  #router: MountedRouter | undefined;
  /** Requests that come before the router is there wait for this. */
  #loading: Promise<unknown> | undefined;
  #closed: Promise<void> | undefined;

  constructor(
    router: Promise<MountedRouter>,
    private readonly protocol: Protocol,
    private readonly logger: Logger,
    private readonly graceMilliseconds: number,
  ) {
    this.#loading = router
      .catch((fault) => void logFault(logger, fault))
      .then((loaded) => {
        this.#router = loaded;
        this.#loading = undefined;
      });
  }

  serve(request: IncomingMessage, response: ServerResponse): void {
    if (this.#loading) return void this.#loading.then(() => this.serve(request, response));
    // The host's middleware may have taken so long that the client has gone.
    if (request.socket.destroyed || response.headersSent) return;
    const router = this.#router;
    let normalized: IncomingMessage;
    try {
      if (this.#closed)
        throw new Refusal(503, { code: 'STORE_UNAVAILABLE', message: 'The server is stopping. Try again.' });
      if (!router) throw new Refusal(500, { code: 'INTERNAL_SERVER_ERROR', message: 'The API could not be loaded.' });
      normalized = normalizeRequest(request, this.protocol.pathFor(request.url?.split('?')[0] ?? ''));
    } catch (error) {
      const refusal = error as Refusal;
      const { status, headers, body } = this.protocol.refuse(refusal);
      if (status === 500) this.logger.error({}, refusal.message);
      return void response.writeHead(status, headers).end(body);
    }
    this.#inFlight.addResponse(request, response);
    router.listener(normalized, response);
  }

  upgrade(request: IncomingMessage, socket: Duplex, firstBytes: Buffer): void {
    if (this.#loading) {
      // Node removes its error listener at an upgrade, and an unhandled error would crash the process.
      socket.on('error', () => socket.destroy());
      return void this.#loading.then(() => this.upgrade(request, socket, firstBytes));
    }
    if (this.#closed || !this.#router?.graphql || socket.destroyed) return void socket.destroy();
    this.#inFlight.addUpgraded(socket);
    this.#router.graphql.upgrade(normalizeRequest(request), socket, firstBytes);
  }

  /** Refuses new requests, ends the streams, and waits for the requests in flight until the grace is over. */
  close(): Promise<void> {
    this.#closed ??= this.#drain();
    return this.#closed;
  }

  async #drain(): Promise<void> {
    const deadline = performance.now() + this.graceMilliseconds;
    const open = (): (ServerResponse | Duplex)[] => [...this.#inFlight.responses, ...this.#inFlight.upgraded];
    for (const response of this.#inFlight.responses) response.shouldKeepAlive = false;
    this.#router?.graphql?.endStreams();
    while (open().length > 0 && performance.now() < deadline) await setTimeout(POLL_MILLISECONDS);
    for (const each of open()) each.destroy();
  }
}
