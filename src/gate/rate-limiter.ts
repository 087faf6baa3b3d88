import { LRUCache } from 'lru-cache';
import { limitExceeded } from '../model/limits.js';
import { Refusal } from './refusal.js';

const MINUTE = 60_000;
const CALLERS = 50_000;

/** A token bucket for each caller. It holds one minute's requests, and refills at an even rate. */
export class RateLimiter {
  readonly #buckets: LRUCache<string, { left: number; at: number }> | undefined;

  constructor(private readonly perMinute: number) {
    this.#buckets = perMinute === Infinity ? undefined : new LRUCache({ max: CALLERS });
  }

  /** Counts one request, or throws a refusal. */
  count(key: string): void {
    if (!this.#buckets) return;
    const at = performance.now();
    const last = this.#buckets.get(key) ?? { left: this.perMinute, at };
    const left = Math.min(this.perMinute, last.left + ((at - last.at) * this.perMinute) / MINUTE);
    if (left < 1) {
      const seconds = Math.ceil(((1 - left) * 60) / this.perMinute);
      const rule = `A caller may send ${this.perMinute} requests a minute`;
      const error = limitExceeded('requestsPerMinute', rule, `Try again in ${seconds} s`);
      throw new Refusal(429, error, { 'retry-after': String(seconds) });
    }
    this.#buckets.set(key, { left: left - 1, at });
  }
}
