import { quote, RolebookError } from '../../model/errors.js';
import type { Attribute } from '../../model/item/item.js';
import { limits } from '../../model/limits.js';
import { checkField } from '../../model/roles/given.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { isFilled, isLongerThan, isStorable, truncate } from '../../model/text.js';
import { appendTo } from '../maps.js';
import type { RoleRecord, Warn } from '../record.js';

/** Fields as a source has them: unchecked, and perhaps blank. */
export type SourceFields = Readonly<Record<string, string | undefined>>;

/** A value that fits no field, and becomes an attribute. */
export interface ExtraValue {
  readonly key: string;
  /** Left out when the value itself went into a field, and only its parameters are extra. */
  readonly value?: string;
  /** What the source says about the value, in the source's own syntax. */
  readonly parameters?: string;
}

/** The attribute `url;parameters` holds the parameters of the values of `url`, index for index. */
export const PARAMETERS_SUFFIX = ';parameters';
const LONGEST_KEY = limits.attributeKeyLength - PARAMETERS_SUFFIX.length;

/** Gathers the fields and attributes of one item. What the model would refuse is repaired or kept as an attribute. */
export class RecordValues {
  readonly fields: Record<string, string | string[]> = {};
  private extras: Map<string, ExtraValue[]> | undefined;

  constructor(
    private readonly roleType: RoleType,
    private readonly warn: Warn,
  ) {}

  /** Returns the value as the field would hold it. A refused one is kept under the attribute `key` instead. */
  check(field: string, typed: string | undefined, key: string = field): string | undefined {
    if (!typed) return undefined;
    const text = this.storable(typed).trim();
    if (text === '') return undefined;
    try {
      const checked = checkField(this.roleType, field, text);
      return typeof checked === 'string' ? checked : undefined;
    } catch (error) {
      if (!(error instanceof RolebookError)) throw error;
      this.warn(`${error.message} It is kept in the attribute ${quote(key)}.`);
      this.keep({ key, value: text });
      return undefined;
    }
  }

  set(fields: SourceFields): void {
    for (const field in fields) {
      const value = this.check(field, fields[field]);
      if (value !== undefined) this.fields[field] = value;
    }
  }

  text(field: string): string | undefined {
    const value = this.fields[field];
    return typeof value === 'string' ? value : undefined;
  }

  append(field: string, typed: string): void {
    const text = this.storable(typed).trim();
    const list = this.fields[field];
    if (Array.isArray(list)) list.push(text);
    else this.fields[field] = [text];
  }

  /** Keeps a value as an attribute, unless it is blank. */
  keep(extra: ExtraValue): void {
    if (!isFilled(extra.value ?? extra.parameters)) return;
    this.extras ??= new Map();
    appendTo(this.extras, this.attributeKey(extra.key), extra);
  }

  keepAll(extras: readonly ExtraValue[] = []): void {
    for (const extra of extras) this.keep(extra);
  }

  attributes(): Attribute[] {
    const attributes: Attribute[] = [];
    if (!this.extras) return attributes;
    for (const [key, extras] of this.extras) {
      if (extras.some(({ value }) => value !== undefined)) {
        attributes.push({ key, values: extras.map(({ value }) => this.storable(value ?? '')) });
      }
      if (extras.some(({ parameters }) => parameters)) {
        const values = extras.map(({ parameters }) => this.storable(parameters ?? ''));
        attributes.push({ key: key + PARAMETERS_SUFFIX, values });
      }
    }
    return attributes;
  }

  toRole(name: string): RoleRecord {
    return { type: this.roleType.type, name, fields: this.fields, attributes: this.attributes() };
  }

  private attributeKey(typed: string): string {
    const key = this.storable(typed).trim() || 'unnamed';
    if (!isLongerThan(key, LONGEST_KEY)) return key;
    this.warn(`The key ${quote(key)} is cut to ${LONGEST_KEY} characters.`);
    return truncate(key, LONGEST_KEY);
  }

  private storable(text: string): string {
    if (isStorable(text)) return text;
    this.warn('NUL characters and broken Unicode cannot be stored, and are left out.');
    return text.replace(/[\0\p{Cs}]+/gu, '');
  }
}
