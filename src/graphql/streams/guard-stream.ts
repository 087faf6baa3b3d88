import { setImmediate } from 'node:timers/promises';
import type { ExecutionResult } from 'graphql';
import type { AdmittedRequest } from '../execution/admitted-request.js';
import { maskResult, maskTraced } from '../execution/errors.js';
import type { StreamRegistry } from './stream-registry.js';

type StreamStep = IteratorResult<ExecutionResult>;

const DONE: StreamStep = { done: true, value: undefined };

/**
 * Passes on a subscription's results while its caller's credentials stay valid. It pulls from the source only on
 * demand. However it ends, it closes the source at once, and any error is masked and thrown from the next `next`.
 */
export function guardStream(
  source: AsyncIterator<ExecutionResult>,
  { principal, head, trace, reservation }: AdmittedRequest,
  streams: StreamRegistry,
): AsyncIterableIterator<ExecutionResult> {
  let hasEnded = false;
  let failure: Error | undefined;
  let interrupt: ((step: StreamStep) => void) | undefined;
  let close: (() => void) | undefined;

  function end(error?: unknown): void {
    if (hasEnded) return;
    hasEnded = true;
    failure = error === undefined ? undefined : maskTraced(error, trace);
    close?.();
    reservation.release();
    interrupt?.(DONE);
    source.return?.().catch((fault) => maskTraced(fault, trace));
  }

  async function read(): Promise<StreamStep> {
    // A reader who is catching up must not hold the event loop.
    await setImmediate();
    const step = hasEnded ? DONE : await source.next();
    if (step.done) return step;
    await streams.check(head);
    return { value: maskResult(step.value, trace) };
  }

  try {
    close = streams.open(principal, head, end);
  } catch (error) {
    end();
    throw error;
  }
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      const step = await new Promise<StreamStep>((resolve) => {
        interrupt = resolve;
        read()
          .then(resolve, end)
          .then(() => resolve(DONE));
      });
      if (!step.done && !hasEnded) return step;
      end();
      const error = failure;
      failure = undefined;
      if (error) throw error;
      return DONE;
    },
    async return() {
      end();
      return DONE;
    },
  };
}
