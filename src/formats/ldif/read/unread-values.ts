import { appendTo } from '../../multimap.js';
import type { ExtraValue } from '../../person/record-values.js';
import { attributeKey } from '../vocabulary.js';
import type { LdifValue } from './entry.js';

/** Tracks which of an entry's values have gone into fields. The rest become attributes. */
export class UnreadValues {
  private readonly byName = new Map<string, LdifValue[]>();
  private readonly taken = new Set<LdifValue>();

  constructor(private readonly values: readonly LdifValue[]) {
    for (const value of values) appendTo(this.byName, value.name, value);
  }

  /** The first value without options. Failing that, one in some language, which stays an attribute as well. */
  take(name: string): string | undefined {
    const values = this.byName.get(name);
    const plain = values?.find(({ options }) => options === '');
    if (plain) this.taken.add(plain);
    return (plain ?? values?.[0])?.text;
  }

  /** Takes the values without options that `accepts`. */
  takeAll(name: string, accepts: (text: string) => boolean = () => true): string[] {
    const values = this.byName.get(name)?.filter(({ options, text }) => options === '' && accepts(text)) ?? [];
    for (const value of values) this.taken.add(value);
    return values.map(({ text }) => text);
  }

  /** Calls `takes` on each remaining value, in order, and takes those for which it returns true. */
  takeWhere(takes: (value: LdifValue) => boolean): void {
    for (const value of this.values) if (!this.taken.has(value) && takes(value)) this.taken.add(value);
  }

  peek(name: string): string[] {
    return this.byName.get(name)?.map(({ text }) => text) ?? [];
  }

  rest(): ExtraValue[] {
    return this.values
      .filter((value) => !this.taken.has(value))
      .map(({ name, options, text }) => ({ key: attributeKey(name) + options, value: text }));
  }
}
