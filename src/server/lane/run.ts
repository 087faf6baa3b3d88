import type { Limits } from '../../model/limits.js';
import type { Context } from '../../schema/builder.js';
import { READ_VALUES } from '../operations/meter.js';
import type { Variables } from '../operations/variables.js';

/** A larger answer gains little from the lane. */
const LONGEST_ANSWER = 4_000_000;

/** One request to a compiled query. */
export class Run {
  /** Coerced. */
  variables: Variables = {};
  /** The outcome of a mutation's field, once it has begun. */
  write: Promise<unknown> | undefined;
  #isOver = false;
  #values: number;
  #length: number;
  readonly #made = new Map<object, object>();

  constructor(
    readonly context: Context,
    { resultValues, resultLength }: Limits,
  ) {
    // It gives up well before the meter would refuse, so that the meter alone decides.
    this.#values = resultValues / (2 * READ_VALUES);
    this.#length = Math.min(resultLength / 2, LONGEST_ANSWER);
  }

  spend(values: number, characters: number): void {
    this.#values -= values;
    this.#length -= characters;
    if (this.#values < 0 || this.#length < 0) throw new Error('The answer is too large for the lane, or was given up.');
  }

  /** Stops the work that is still under way. False if it had ended before. */
  end(): boolean {
    const wasRunning = !this.#isOver;
    this.#isOver = true;
    this.#values = -1;
    return wasRunning;
  }

  once(make: (variables: Variables) => object): object {
    const made = this.#made.get(make) ?? make(this.variables);
    this.#made.set(make, made);
    return made;
  }
}
