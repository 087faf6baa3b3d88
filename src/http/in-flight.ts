import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';

/** The responses and WebSockets that a shutdown must wait for. */
export class InFlight {
  /** Grouped by connection, because Node emits no `close` for a pipelined response whose connection has closed. */
  readonly #responses = new Map<Socket, Set<ServerResponse>>();
  readonly upgraded = new Set<Duplex>();

  addResponse({ socket }: IncomingMessage, response: ServerResponse): void {
    const responses = (this.#responses.get(socket) ?? this.#watch(socket)).add(response);
    response.on('close', () => responses.delete(response));
  }

  addUpgraded(socket: Duplex): void {
    this.upgraded.add(socket);
    socket.once('close', () => this.upgraded.delete(socket));
  }

  get responses(): ServerResponse[] {
    return [...this.#responses.values()].flatMap((responses) => [...responses]);
  }

  #watch(socket: Socket): Set<ServerResponse> {
    const responses = new Set<ServerResponse>();
    this.#responses.set(socket, responses);
    socket.once('close', () => {
      this.#responses.delete(socket);
      for (const response of responses) if (!response.socket) response.destroy().emit('close');
    });
    return responses;
  }
}
