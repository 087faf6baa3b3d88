import type { WebSocket } from 'ws';

const BACKLOG_BYTES = 64 * 1024;
const PING_MILLISECONDS = 30_000;
const CLOSE_MILLISECONDS = 2000;

/** A WebSocket with back-pressure: it stops reading messages while its own wait to be sent. It drops a silent peer. */
export class BackpressureSocket {
  constructor(private readonly socket: WebSocket) {
    let isAlive = true;
    const pings = setInterval(() => {
      if (!isAlive) return socket.terminate();
      isAlive = false;
      socket.ping();
    }, PING_MILLISECONDS).unref();
    socket.once('close', () => clearInterval(pings));
    socket.on('pong', () => {
      isAlive = true;
    });
    socket.on('ping', (data) => this.#write((done) => socket.pong(data, false, done)));
    // ws closes the socket itself, with a code that says what the peer did wrong.
    socket.on('error', () => {});
  }

  /** Resolves when the system has taken the message, or the socket has closed. */
  send(message: string): Promise<void> {
    return this.#write((done) => this.socket.send(message, done));
  }

  close(code?: number, reason?: string): void {
    this.socket.close(code, reason);
    setTimeout(() => this.socket.terminate(), CLOSE_MILLISECONDS).unref();
  }

  async #write(write: (done: () => void) => void): Promise<void> {
    await new Promise<void>((resolve) => {
      write(() => resolve());
      if (this.socket.bufferedAmount > BACKLOG_BYTES) this.socket.pause();
    });
    if (this.socket.isPaused && this.socket.bufferedAmount <= BACKLOG_BYTES) this.socket.resume();
  }
}
