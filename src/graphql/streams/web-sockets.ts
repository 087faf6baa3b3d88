import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { handleProtocols } from 'graphql-ws';
import type { YogaServerInstance } from 'graphql-yoga';
import { WebSocketServer } from 'ws';
import { badRequest, type PlainResponse, responseOf } from '../../gate/refusal.js';
import { headOf } from '../../gate/request-head.js';
import { GRAPHQL_PATH, isGraphqlPath } from '../path.js';
import type { EndpointServices } from '../services.js';
import { WebSocketConnection } from './web-socket-connection.js';

/** Checks and accepts the HTTP requests that ask for a WebSocket. */
export class WebSockets {
  readonly #server: WebSocketServer;
  readonly #connections = new Set<WebSocketConnection>();

  constructor(
    private readonly services: EndpointServices,
    private readonly yoga: YogaServerInstance<object, object>,
  ) {
    const { messageBytes } = services.directory.limits;
    const options = { noServer: true, clientTracking: false, autoPong: false, maxPayload: messageBytes };
    this.#server = new WebSocketServer({ ...options, handleProtocols });
  }

  async upgrade(request: IncomingMessage, socket: Duplex, firstBytes: Buffer): Promise<void> {
    const { gate, monitor } = this.services;
    const head = headOf(request);
    const trace = monitor.begin('websocket', head);
    // Node removes its error listener at an upgrade, and an unhandled error would crash the process.
    socket.on('error', () => socket.destroy());
    try {
      gate.crossSite.checkHost(head);
      gate.crossSite.checkOrigin(head);
      if (!isGraphqlPath(request.url?.split('?')[0] ?? '')) throw badRequest(404, `The API is at ${GRAPHQL_PATH}.`);
      // A browser cannot set the header, and sends its token in the first message.
      if (request.headers.authorization?.match(/^bearer /i)) await gate.authenticator.identify(head);
    } catch (error) {
      const answer = responseOf(trace.refuse(error));
      monitor.end(trace, answer.status);
      return refuse(socket, answer);
    }
    this.#server.handleUpgrade(request, socket, firstBytes, (webSocket) => {
      monitor.end(trace, 101);
      const connection = new WebSocketConnection(webSocket, head, this.services, this.yoga);
      this.#connections.add(connection);
      webSocket.once('close', () => this.#connections.delete(connection));
    });
  }

  /** Refuses new sockets, and closes each open one once its queries and mutations are answered. */
  close(): void {
    this.#server.close();
    for (const connection of this.#connections) connection.goAway();
  }
}

function refuse(socket: Duplex, { status, headers, body }: PlainResponse): void {
  const all = { ...headers, connection: 'close', 'content-length': Buffer.byteLength(body ?? '') };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${lines.join('')}\r\n${body ?? ''}`, () =>
    socket.destroy(),
  );
}
