import { quote, RolebookError } from '../../model/errors.js';
import type { Attribute } from '../../model/item/item.js';
import { parseBirth } from '../../model/person/birth.js';
import { checkField, patchAttributes } from '../../model/roles/given.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { isStorable } from '../../model/text.js';
import { appendTo } from '../maps.js';
import { RecordValues } from '../person/record-values.js';
import type { Emit, RecordFields } from '../record.js';
import { namesSecret } from '../text/words.js';
import type { OutlineNode } from './outline.js';
import { escapedValue, readAttribute, readValue } from './values.js';
import { ATTRIBUTE, attributeOf, fieldOf, itemHint } from './vocabulary.js';

/** Gathers the fields and attributes of one item. Valid values stay exactly as written, and the rest are repaired. */
export class ItemValues {
  private readonly repaired: RecordValues;
  private readonly verbatim: Attribute[] = [];
  private line = 0;

  constructor(
    private readonly roleType: RoleType,
    private readonly emit: Emit,
  ) {
    this.repaired = new RecordValues(roleType, (message) => this.warn(message));
  }

  get fields(): RecordFields {
    return this.repaired.fields;
  }

  attributes(): Attribute[] {
    // The model joins the values of a repeated key by copying, so they are gathered here first.
    const byKey = new Map<string, string[]>();
    for (const { key, values } of [...this.verbatim, ...this.repaired.attributes()])
      for (const value of values) appendTo(byKey, key, value);
    return [...byKey].map(([key, values]) => ({ key, values }));
  }

  add({ line, word, rest }: OutlineNode): void {
    this.line = line;
    const field = fieldOf(this.roleType, word);
    if (field !== undefined) {
      if (rest !== '') this.setField(field, word, rest);
      return;
    }
    const attribute = attributeOf(this.roleType, word);
    if (attribute !== undefined) {
      this.repaired.keep({ key: attribute, value: readValue(rest) });
      return;
    }
    const isDeclared = word.toLowerCase() === ATTRIBUTE;
    const { key, value } = isDeclared ? readAttribute(rest) : { key: word, value: readValue(rest) };
    if (namesSecret(key)) this.warn(`The field ${quote(key)} looks like a password, and is left out.`);
    else if (!isDeclared) {
      const fate = value === '' ? 'It has no value to keep' : 'It is kept as an attribute';
      this.warn(`The ${this.roleType.type} has no field ${quote(word)}. ${fate}.${itemHint(word)}`);
      this.repaired.keep({ key, value });
    } else if (unlessRefused(() => patchAttributes([{ key, values: [value] }])))
      this.verbatim.push({ key, values: [value] });
    else this.repaired.keep({ key, value });
  }

  private setField(field: string, word: string, typed: string): void {
    const { roleType, repaired } = this;
    const value = readValue(typed);
    const before = repaired.fields[field];
    if (roleType.fields[field]?.kind === 'list') {
      repaired.append(field, value);
      const list = repaired.fields[field];
      if (Array.isArray(list) && isStorable(value)) list[list.length - 1] = value;
    } else if (before !== undefined) {
      this.warn(
        `The field ${quote(word)} is given twice. The first value stays, and this one is kept as an attribute.`,
      );
      repaired.keep({ key: word, value });
    } else {
      const exact =
        escapedValue(typed) === undefined ? undefined : unlessRefused(() => checkField(roleType, field, value));
      if (typeof exact === 'string') repaired.fields[field] = exact;
      else repaired.set({ [field]: value });
      if (field === 'dateOfBirth' && parseBirth(value) === undefined) {
        this.warn(`The date of birth ${quote(value)} is ambiguous or not understood, and gives no age.`);
      }
    }
  }

  private warn(message: string): void {
    this.emit({ kind: 'warning', line: this.line, message });
  }
}

/** The result of one of the model's checks, or undefined if it refuses. */
function unlessRefused<Result>(check: () => Result): Result | undefined {
  try {
    return check();
  } catch (error) {
    if (error instanceof RolebookError) return undefined;
    throw error;
  }
}
