/** An item that still has the bytes in which a store kept it, so that a text can be sent on without being decoded. */
export interface StoredBytes {
  readonly bytes?: Buffer;
  /** Where in `bytes` the field's text stands as a JSON string without escapes, or else -1. */
  offsetOf(field: string): number;
}
