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
  searchLength: 1000,
  requestBytes: 48 * 2 ** 20,
  uploadBytes: 32 * 2 ** 20,
  uploadWarnings: 1000,
  downloadBytes: 128 * 2 ** 20,
  readMilliseconds: 10_000,
  writeWaitMilliseconds: 10_000,
} as const;
