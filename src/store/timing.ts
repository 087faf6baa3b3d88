import { RolebookError } from '../model/errors.js';
import { limits } from '../model/limits.js';
import type { StoreOptions } from './repository.js';

export type Timing = Required<StoreOptions>;

export function timingOf(options: StoreOptions): Timing {
  return {
    readMilliseconds: options.readMilliseconds ?? limits.readMilliseconds,
    writeWaitMilliseconds: options.writeWaitMilliseconds ?? limits.writeWaitMilliseconds,
    sliceMilliseconds: options.sliceMilliseconds ?? 10,
  };
}

export function readTookTooLong({ readMilliseconds }: Timing): RolebookError {
  return new RolebookError(
    'LIMIT_EXCEEDED',
    `The read ran past the limit of ${readMilliseconds} ms. Narrow the filter, or add a condition on an indexed field.`,
  );
}

export function storeBusy({ writeWaitMilliseconds }: Timing): RolebookError {
  return new RolebookError(
    'STORE_BUSY',
    `Another write, such as an import, has held the store for over ${writeWaitMilliseconds} ms. Nothing was written. Try again.`,
  );
}
