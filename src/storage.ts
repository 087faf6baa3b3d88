// The entry point `rolebook/storage`: what it takes to write a store. What is exported here is kept for good.

export type { Condition, TextTest } from './model/condition.js';
export type { Attribute, Item, Key, Link } from './model/item.js';
export type { Search } from './model/search.js';
export { fold } from './model/text.js';
export type {
  Anchor,
  ChildName,
  Entry,
  FieldIndex,
  LogEntry,
  Logged,
  LogQuery,
  Place,
  Provenance,
  Query,
  Reader,
  Repository,
  Row,
  Selection,
  Setting,
  Snapshot,
  WriteOptions,
  Writer,
} from './store/repository.js';
