import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import type { Logger } from '../../gate/logger.js';
import { logFault } from '../../gate/logger.js';
import { answerOf, Refusal } from '../../gate/refusal.js';
import type { Handler } from '../handler.js';
import { InFlight } from '../in-flight.js';
import { ownRequest } from './host-request.js';

const POLL_MILLISECONDS = 20;

/** The handler in another program's server. It takes whatever it is given for the API, and can stop on its own. */
export class Mount {
  readonly #inFlight = new InFlight();
  #handler: Handler | undefined;
  /** Requests that come before the handler is there wait for this. */
  #loading: Promise<unknown> | undefined;
  #closed: Promise<void> | undefined;

  constructor(
    handler: Promise<Handler>,
    private readonly logger: Logger,
    private readonly graceMilliseconds: number,
  ) {
    this.#loading = this.#load(handler);
  }

  serve(request: IncomingMessage, response: ServerResponse): void {
    if (this.#loading) return void this.#loading.then(() => this.serve(request, response));
    // The host's own steps may have taken so long that the client has gone.
    if (request.socket.destroyed || response.headersSent) return;
    const handler = this.#handler;
    let own: IncomingMessage;
    try {
      if (this.#closed)
        throw new Refusal(503, { code: 'STORE_UNAVAILABLE', message: 'The server is stopping. Try again.' });
      if (!handler) throw new Refusal(500, { code: 'INTERNAL_SERVER_ERROR', message: 'The API could not be loaded.' });
      own = ownRequest(request);
    } catch (error) {
      this.#refuse(response, error as Refusal);
      return;
    }
    this.#inFlight.addResponse(request, response);
    handler.listener(own, response);
  }

  upgrade(request: IncomingMessage, socket: Duplex, firstBytes: Buffer): void {
    if (this.#loading) {
      // Node no longer listens, and an error that nobody hears would end the process.
      socket.on('error', () => socket.destroy());
      return void this.#loading.then(() => this.upgrade(request, socket, firstBytes));
    }
    if (this.#closed || !this.#handler || socket.destroyed) return void socket.destroy();
    this.#inFlight.addUpgraded(socket);
    this.#handler.graphql.upgrade(ownRequest(request), socket, firstBytes);
  }

  /** Refuses new requests, ends the streams, and waits for the requests in flight until the grace is over. */
  close(): Promise<void> {
    this.#closed ??= this.#drain();
    return this.#closed;
  }

  async #load(handler: Promise<Handler>): Promise<void> {
    this.#handler = await handler.catch((fault) => void logFault(this.logger, fault));
    this.#loading = undefined;
  }

  async #drain(): Promise<void> {
    const deadline = performance.now() + this.graceMilliseconds;
    const open = (): (ServerResponse | Duplex)[] => [...this.#inFlight.responses, ...this.#inFlight.upgraded];
    for (const response of this.#inFlight.responses) response.shouldKeepAlive = false;
    this.#handler?.graphql.endStreams();
    while (open().length > 0 && performance.now() < deadline) await setTimeout(POLL_MILLISECONDS);
    for (const each of open()) each.destroy();
  }

  #refuse(response: ServerResponse, error: Refusal): void {
    const { status, headers, body } = answerOf(error);
    if (status === 500) this.logger.error({}, error.message);
    response.writeHead(status, headers).end(body);
  }
}
