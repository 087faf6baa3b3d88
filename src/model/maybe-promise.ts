/** A result that is there at once if it can be, and a promise if it must. SQLite's reads then cost no promises. */
export type MaybePromise<T> = T | Promise<T>;

/** Like a promise's `then`, but a value that is there already is passed on at once. */
export function andThen<T, Next>(value: MaybePromise<T>, next: (value: T) => MaybePromise<Next>): MaybePromise<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}
