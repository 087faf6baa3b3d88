import { RolebookError } from './errors.js';

/** The stated limits. docs/errors.md lists them for users. */
export const limits = {
  nameLength: 255,
  externalIdLength: 512,
  attributeKeyLength: 255,
  rolesInDefaultCollection: 1000,
  defaultPageSize: 100,
  pageSize: 1000,
  filterDepth: 20,
  filterConditions: 500,
  searchWords: 32,
  readMilliseconds: 10_000,
  writeWaitMilliseconds: 10_000,
} as const;

export function readTookTooLong(milliseconds: number): RolebookError {
  return new RolebookError(
    'LIMIT_EXCEEDED',
    `The read ran past the limit of ${milliseconds} ms. Narrow the filter, or add a condition on an indexed field.`,
  );
}
