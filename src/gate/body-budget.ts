import { isAscii } from 'node:buffer';
import { type Limits, limitExceeded } from '../model/limits.js';
import { measureJson } from './json-limits.js';
import { Refusal } from './refusal.js';

/** Ordinary requests stay under this, and are served however busy the server is. */
const FREE_BYTES = 32 * 1024;
/** The approximate memory of one parsed JSON value, including the copies that coercion makes. */
const VALUE_BYTES = 400;

/** One request's share of the budget. `take` and `takeParsed` throw a refusal if it has no room. */
export interface Reservation {
  take(bytes: number): void;
  /** Checks the limits on JSON, and reserves the memory that parsing it will need. */
  takeParsed(json: Buffer): void;
  release(): void;
}

/** Bounds the total memory of the request bodies in progress. A body is never refused while it is the only one. */
export class BodyBudget {
  #held = 0;

  constructor(private readonly limits: Limits) {}

  reserve(): Reservation {
    let size = 0;
    let held = 0;
    const take = (bytes: number): void => {
      size += bytes;
      if (size <= FREE_BYTES) return;
      const others = this.#held - held;
      if (others > 0 && others + size > this.limits.pendingBodyBytes) {
        const rule = `Large requests may together take ${this.limits.pendingBodyBytes} bytes, and others hold them now`;
        throw new Refusal(503, limitExceeded('pendingBodyBytes', rule, 'Send it again'), { 'retry-after': '1' });
      }
      this.#held = others + size;
      held = size;
    };
    return {
      take,
      takeParsed: (json) => {
        // One character beyond Latin-1 doubles the memory of the whole text.
        const widening = isAscii(json) && !json.includes('\\u') ? 0 : json.length;
        take(widening + measureJson(json, this.limits) * VALUE_BYTES);
      },
      release: () => {
        this.#held -= held;
        held = 0;
      },
    };
  }
}
