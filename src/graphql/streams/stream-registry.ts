import type { Gauge } from 'prom-client';
import type { Authenticator, Principal } from '../../gate/credentials/authenticator.js';
import { Refusal } from '../../gate/refusal.js';
import type { RequestHead } from '../../gate/request-head.js';
import { limitExceeded } from '../../model/limits.js';

const CHECK_MILLISECONDS = 250;

interface OpenStream {
  readonly head: RequestHead;
  readonly onExpired: (refusal: Refusal) => void;
}

/** The subscriptions and WebSockets that are open. It bounds their number, and keeps checking their credentials. */
export class StreamRegistry {
  readonly #byCaller = new Map<string, Set<OpenStream>>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly authenticator: Authenticator,
    private readonly most: number,
    private readonly gauge: Gauge,
  ) {}

  /** Throws a refusal if the caller has too many. Call what it returns when the stream has ended. */
  open({ key }: Principal, head: RequestHead, onExpired: OpenStream['onExpired']): () => void {
    const streams = this.#byCaller.get(key) ?? new Set();
    if (streams.size >= this.most) {
      const rule = `A caller may have at most ${this.most} subscriptions and WebSockets open`;
      throw new Refusal(429, limitExceeded('streams', rule, 'End one first'));
    }
    const stream = { head, onExpired };
    this.#byCaller.set(key, streams.add(stream));
    this.gauge.inc();
    this.#timer ??= setInterval(() => this.#checkAll(), CHECK_MILLISECONDS).unref();
    return () => {
      if (!streams.delete(stream)) return;
      this.gauge.dec();
      if (streams.size === 0) this.#byCaller.delete(key);
    };
  }

  /** Rejects unless the credentials are known to be good. */
  async check(head: RequestHead): Promise<void> {
    await this.authenticator.identify(head);
  }

  #checkAll(): void {
    if (this.#byCaller.size === 0) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
    for (const streams of this.#byCaller.values()) {
      for (const { head, onExpired } of streams) {
        // Other errors, such as a store outage, leave an idle stream open. Each event is checked before it is sent.
        this.check(head).catch((error) => {
          if (error instanceof Refusal && error.code === 'UNAUTHENTICATED') onExpired(error);
        });
      }
    }
  }
}
