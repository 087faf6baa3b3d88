import type { Answer } from '../store/repository.js';

/** Like `then`, but an answer that came at once is passed on at once. */
export function withAnswer<T, Next>(answer: Answer<T>, next: (value: T) => Answer<Next>): Answer<Next> {
  return answer instanceof Promise ? answer.then(next) : next(answer);
}
