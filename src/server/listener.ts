import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { printable, RolebookError } from '../model/errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Stop the other program, or pick another port with --port',
  EACCES: 'there is no permission to use that port. Pick one above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host',
  ENOTFOUND: 'there is no such host. Check --host',
  EAI_AGAIN: 'the host cannot be looked up. Check --host',
};

const GRACE_MILLISECONDS = 30_000;

/** An HTTP server that takes its port before it has a handler, so that a busy port is known before a store is opened. */
export class Listener {
  readonly #server: Server;
  #inFlight = 0;
  #handle: RequestListener = (_, response) => response.writeHead(503, { 'retry-after': '1' }).end();

  private constructor(private readonly host: string) {
    this.#server = createServer((request, response) => {
      this.#inFlight++;
      response.once('close', () => this.#inFlight--);
      this.#handle(request, response);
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

  serve(handle: RequestListener): void {
    this.#handle = handle;
  }

  /** Stops listening, and waits a while for the requests in flight. */
  async close(): Promise<void> {
    // Node leaves open the connections that fall idle later, and those on which nothing was ever sent.
    const deadline = performance.now() + GRACE_MILLISECONDS;
    const sweep = setInterval(() => {
      if (this.#inFlight === 0 || performance.now() > deadline) this.#server.closeAllConnections();
      else this.#server.closeIdleConnections();
    }, 20);
    await new Promise((resolve) => this.#server.close(resolve));
    clearInterval(sweep);
  }
}
