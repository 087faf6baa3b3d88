/** A value or a promise of one. It lets SQLite's synchronous reads avoid the cost of promises. */
export type MaybePromise<T> = T | Promise<T>;

/** Like a promise's `then`, but a value that is there already is passed on at once. */
export function andThen<T, Next>(value: MaybePromise<T>, next: (value: T) => MaybePromise<Next>): MaybePromise<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Like `Promise.all`, but values that are all there already are passed on at once. */
export function whenAll<T>(values: MaybePromise<T>[]): MaybePromise<T[]> {
  return values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as T[]);
}
