import type { Condition } from '../model/condition.js';
import type { Attribute, Item, Key, Link } from '../model/item.js';
import type { Listing } from '../model/listing.js';
import type { Search } from '../model/search.js';

/** A store answers at once when it can, and with a promise when it must. */
export type Answer<T> = T | Promise<T>;

/** The keys that a scope starts from. A call takes many anchors, so that a page of parents costs one call. */
export type Anchor = readonly Key[];

export interface Selection {
  /**
   * - `type`: every role of `type`. The anchor is empty.
   * - `members`: the roles that the anchor's collections own or link, each once, at its lowest position.
   * - `collections`: the collections that the anchor's one item owns.
   * - `keys`: the anchor's items themselves.
   */
  readonly scope: 'type' | 'members' | 'collections' | 'keys';
  /** The type of every role in the scope, if they have one. It lets the store choose an index. */
  readonly type?: string;
  readonly where?: Condition;
  /** Only in the scope of the type `user`. */
  readonly search?: Search;
}

/** `ADDED` is by position among members and collections, else by key. `SURNAME` is by a user's listing. */
export type Order = 'ADDED' | 'NAME' | 'SURNAME' | 'RANDOM';

/**
 * Where an item stands in an order: by `text` in code points, then by `number`. In `ADDED` the text is empty, and the
 * number is the position or key. In `NAME` and `SURNAME` the number is the key.
 */
export interface Place {
  readonly text: string;
  readonly number: number;
}

export interface Query extends Selection {
  readonly order: Order;
  readonly after?: Place;
  readonly before?: Place;
  /** Start at the end, and return the entries last first. */
  readonly backward?: boolean;
  readonly offset?: number;
  readonly limit?: number;
}

export interface Entry {
  readonly item: Item;
  readonly place: Place;
}

export interface ChildName {
  readonly parent: Key;
  readonly name: string;
}

/** What imports remember about an item. A store indexes the marks, and keeps the whole as JSON. */
export interface Provenance {
  readonly marks: readonly string[];
}

/** A small text under a name, for what is no item: a token's hash, for instance. */
export interface Setting {
  readonly name: string;
  readonly value: string;
}

/** A piece of the change log. A store indexes the keys, and does not look into the texts. */
export interface LogEntry {
  /** Each once. They need not be keys of items that exist. */
  readonly keys: readonly Key[];
  readonly text: string;
  /** It may be very large, so it is read only on request. */
  readonly attachment?: string;
}

export interface Logged {
  /**
   * Positions rise in the order of commits, and those of one transaction follow each other. So once a reader has seen
   * a position, no lower one appears. They may skip numbers, and none comes again after a cut.
   */
  readonly position: number;
  readonly text: string;
}

export interface LogQuery {
  /** Only the entries that have this key. */
  readonly key?: Key;
  readonly after?: number;
  readonly before?: number;
  /** Start at the end, and return the entries last first. */
  readonly backward?: boolean;
  readonly limit: number;
}

/** Each method answers in the order asked, and sees committed writes only, each of them whole. */
export interface Reader {
  items(keys: readonly Key[]): Answer<(Item | undefined)[]>;
  /** Each item and its owners up to the root, as they were at one moment. Empty for an item that does not exist. */
  lineages(keys: readonly Key[]): Answer<Item[][]>;
  children(names: readonly ChildName[]): Answer<(Item | undefined)[]>;
  attributes(roles: readonly Key[]): Answer<(readonly Attribute[])[]>;
  /** The collections that link each role, by rising key. */
  linkers(roles: readonly Key[]): Answer<Key[][]>;
  provenance(items: readonly Key[]): Answer<(Provenance | undefined)[]>;
  list(query: Query, anchors: readonly Anchor[]): Answer<Entry[][]>;
  count(selection: Selection, anchors: readonly Anchor[]): Answer<number[]>;
  settings(names: readonly string[]): Answer<(string | undefined)[]>;
  /** By name, in the order of code points. */
  settingsUnder(prefix: string): Answer<Setting[]>;
  log(query: LogQuery): Answer<Logged[]>;
  logAttachments(positions: readonly number[]): Answer<(string | undefined)[]>;
}

export interface Row {
  readonly item: Item;
  /** Users have one. */
  readonly listing?: Listing;
}

/** One transaction. Its reads see its own writes, though `log` need not see what it appended. */
export interface Writer extends Reader {
  /** The next key or position. They rise, and a committed one never comes again. They may skip numbers. */
  nextKey(): Answer<Key>;
  /** Makes sure that every later key is above this one. */
  skipKeys(last: Key): Answer<void>;
  /** All that these items own directly, in any order. */
  owned(parents: readonly Key[]): Answer<Item[]>;
  withExternalId(type: string, externalId: string): Answer<Item | undefined>;
  /** Each parent comes before its children. */
  insert(rows: readonly Row[]): Answer<void>;
  update(row: Row): Answer<void>;
  /** Removes the items with their attributes, provenance and links, both ways. `keys` includes all that they own. */
  remove(keys: readonly Key[]): Answer<void>;
  setAttributes(role: Key, attributes: readonly Attribute[]): Answer<void>;
  hasLink(collection: Key, role: Key): Answer<boolean>;
  /** The links from and to these items, each once, by rising position. */
  linksOf(keys: readonly Key[]): Answer<Link[]>;
  /** Adds a link that does not exist yet. */
  link(link: Link): Answer<void>;
  /** Removes the link to one role or, without a role, all the collection's links. */
  unlink(collection: Key, role?: Key): Answer<void>;
  setProvenance(item: Key, provenance: Provenance): Answer<void>;
  /** For each mark, the newest item whose provenance has it. */
  marked(marks: readonly string[]): Answer<(Key | undefined)[]>;
  /** Undefined deletes. */
  setSetting(name: string, value: string | undefined): Answer<void>;
  appendLog(entry: LogEntry): Answer<void>;
  /** Replaces an entry's texts. Its position and keys stay. */
  rewriteLog(position: number, texts: Omit<LogEntry, 'keys'>): Answer<void>;
  /** Removes the entries up to and including this position. */
  cutLog(through: number): Answer<void>;
}

/** The store as it was at one moment, however long it is read. */
export interface Snapshot {
  readonly reader: Reader;
  release(): Answer<void>;
}

/** A field for which the store keeps an index. */
export interface FieldIndex {
  readonly type: string;
  readonly field: string;
}

export interface WriteOptions {
  /** A hint that the store holds little, and that the work inserts very much. */
  readonly bulk?: boolean;
  /** The work cannot be repeated, or is long. No other write may run beside it. */
  readonly exclusive?: boolean;
  /** A hint that what the work removes should not linger in the store's files. */
  readonly erasing?: boolean;
}

/** Where a directory keeps its items. It knows no rule of the model. */
export interface Repository extends Reader {
  /** Called once, before anything else. Builds any index that is missing. */
  start(indexes: readonly FieldIndex[]): Answer<void>;
  /**
   * Runs `work` as one transaction, as if no other ran beside it. If it throws, nothing is written. If it returns, all
   * is kept. Unless it is `exclusive`, a store may drop an attempt that crossed another write, and call `work` again.
   */
  write<T>(work: (writer: Writer) => Promise<T>, options?: WriteOptions): Promise<T>;
  snapshot(): Answer<Snapshot>;
  /** Waits for the work in flight. */
  close(): Promise<void>;
}

export interface StoreOptions {
  /** How long a read may run before it is refused. */
  readonly readMilliseconds?: number;
  /** How long a write waits for its turn before it is refused. */
  readonly writeWaitMilliseconds?: number;
  /** How long a read may hold the event loop. */
  readonly sliceMilliseconds?: number;
}
