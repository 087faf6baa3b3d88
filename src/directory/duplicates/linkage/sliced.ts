/** Long work that pauses often, so that its caller can let the event loop run. */
export type Sliced<Result> = Generator<void, Result, void>;

const STEPS_IN_SLICE = 128;

export function* forEachInSlices<T>(values: Iterable<T>, step: (value: T, index: number) => void): Sliced<void> {
  let index = 0;
  for (const value of values) {
    step(value, index++);
    if (index % STEPS_IN_SLICE === 0) yield;
  }
}
