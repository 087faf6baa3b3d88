import type { Attribute, Item, Key } from '../../../model/item/item.js';
import type { Answer, ChildName, Logged, LogQuery, Provenance, Reader, Setting } from '../../repository.js';

/** Hands on the reads that take one statement, and so need neither a transaction nor a time limit. */
export abstract class ForwardingReader implements Omit<Reader, 'list' | 'count'> {
  protected abstract readonly reader: Reader;

  items(keys: readonly Key[]): Answer<(Item | undefined)[]> {
    return this.reader.items(keys);
  }

  lineages(keys: readonly Key[]): Answer<Item[][]> {
    return this.reader.lineages(keys);
  }

  children(names: readonly ChildName[]): Answer<(Item | undefined)[]> {
    return this.reader.children(names);
  }

  attributes(roles: readonly Key[]): Answer<(readonly Attribute[])[]> {
    return this.reader.attributes(roles);
  }

  linkers(roles: readonly Key[]): Answer<Key[][]> {
    return this.reader.linkers(roles);
  }

  provenance(items: readonly Key[]): Answer<(Provenance | undefined)[]> {
    return this.reader.provenance(items);
  }

  settings(names: readonly string[]): Answer<(string | undefined)[]> {
    return this.reader.settings(names);
  }

  settingsUnder(prefix: string): Answer<Setting[]> {
    return this.reader.settingsUnder(prefix);
  }

  log(query: LogQuery): Answer<Logged[]> {
    return this.reader.log(query);
  }

  logAttachments(positions: readonly number[]): Answer<(string | undefined)[]> {
    return this.reader.logAttachments(positions);
  }
}
