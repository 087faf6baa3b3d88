import { once } from 'node:events';
import { createServer, IncomingMessage, type Server } from 'node:http';
import { type AddressInfo, isIPv6, Server as NetServer } from 'node:net';
import { printable, RolebookError } from '../model/errors.js';
import { InFlight } from './in-flight.js';
import type { Router } from './router.js';

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Stop the other program, or pick another port with --port',
  EACCES: 'there is no permission to use that port. Pick one above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host',
  ENOTFOUND: 'there is no such host. Check --host',
  EAI_AGAIN: 'the host cannot be looked up. Check --host',
};

/** A client may be sending on a keep-alive connection just as we stop, so connections stay open this much longer. */
const LINGER_MILLISECONDS = 500;

/** Counts only WebSocket as an upgrade. Node would also treat an offer of HTTP/2, which Java's client makes, as one. */
class WebSocketAwareMessage extends IncomingMessage {
  declare offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}

/** An HTTP server that takes its port before it has a router, so that a busy port is known before a store is opened. */
export class Listener {
  readonly #server: Server;
  readonly #inFlight = new InFlight();
  #router: Router | undefined;
  #isClosing = false;

  private constructor(private readonly host: string) {
    this.#server = createServer({ IncomingMessage: WebSocketAwareMessage }, (request, response) => {
      this.#inFlight.addResponse(request, response);
      if (this.#isClosing) response.shouldKeepAlive = false;
      if (this.#router) this.#router.listener(request, response);
      else response.writeHead(503, { 'retry-after': '1' }).end();
    });
    // This outlasts proxies' usual 60 s. A proxy fails a request if we close the connection just as it is reused.
    this.#server.keepAliveTimeout = 65_000;
    this.#server.on('upgrade', (request, socket, firstBytes) => {
      if (!this.#router) return void socket.destroy();
      this.#inFlight.addUpgraded(socket);
      this.#router.graphql.upgrade(request, socket, firstBytes);
    });
  }

  static async open(host: string, port: number): Promise<Listener> {
    const listener = new Listener(host);
    try {
      await once(listener.#server.listen(port, host), 'listening');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new RolebookError(
        'BAD_USER_INPUT',
        printable(`Cannot listen on ${host}, port ${port}: ${CAUSES[code] ?? message}.`),
      );
    }
    return listener;
  }

  get origin(): string {
    const { port } = this.#server.address() as AddressInfo;
    return `http://${isIPv6(this.host) ? `[${this.host}]` : this.host}:${port}`;
  }

  /** Whether only this machine can connect. It goes by the address that was bound, whatever name led to it. */
  get isLoopback(): boolean {
    return /^((::ffff:)?127\.|::1$)/.test((this.#server.address() as AddressInfo).address);
  }

  serve(router: Router): void {
    this.#router = router;
  }

  /** Stops listening, ends the streams, and waits up to `graceMilliseconds` for the requests in flight. */
  async close(graceMilliseconds: number): Promise<void> {
    this.#isClosing = true;
    for (const response of this.#inFlight.responses) response.shouldKeepAlive = false;
    this.#router?.graphql.endStreams();
    const start = performance.now();
    const sweep = setInterval(() => {
      const waited = performance.now() - start;
      if (waited < LINGER_MILLISECONDS) return;
      if (waited > graceMilliseconds) for (const socket of this.#inFlight.upgraded) socket.destroy();
      if (waited > graceMilliseconds || this.#inFlight.responses.length === 0) this.#server.closeAllConnections();
    }, 20);
    // The HTTP server's own `close` would drop the idle connections at once.
    await new Promise((resolve) => NetServer.prototype.close.call(this.#server, resolve));
    clearInterval(sweep);
  }
}
