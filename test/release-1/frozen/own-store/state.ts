import type { Attribute, Key, Link, LogEntry, Provenance, Row } from 'rolebook/storage';

/** All that the store holds. A write changes a copy, which then takes the place of the original. */
export class State {
  lastKey: Key;
  lastPosition: number;
  links: readonly Link[];
  readonly rows: Map<Key, Row>;
  readonly attributes: Map<Key, readonly Attribute[]>;
  readonly provenance: Map<Key, Provenance>;
  readonly settings: Map<string, string>;
  readonly log: Map<number, LogEntry>;

  constructor(from?: State) {
    this.lastKey = from?.lastKey ?? 0;
    this.lastPosition = from?.lastPosition ?? 0;
    this.links = from?.links ?? [];
    this.rows = new Map(from?.rows);
    this.attributes = new Map(from?.attributes);
    this.provenance = new Map(from?.provenance);
    this.settings = new Map(from?.settings);
    this.log = new Map(from?.log);
  }
}
