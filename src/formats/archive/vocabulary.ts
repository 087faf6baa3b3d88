import { Catalog } from '../../model/roles/catalog.js';
import { isPortable, isWritable } from '../../model/roles/fields.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { spellingOf } from '../text/words.js';

export const LIST = 'list';
/** Rolebook's own keywords, for what User::Identity has no field for. */
export const ATTRIBUTE = 'attribute';
export const GROUP = 'group';
export const MANAGER = 'manager';
export const ACTIVE = 'active';
export const NAME = 'name';

const catalog = new Catalog();

export function roleTypeOf(word: string): RoleType | undefined {
  return catalog.named(word.toLowerCase());
}

export function opensItem(word: string): boolean {
  return word.toLowerCase() === LIST || roleTypeOf(word) !== undefined;
}

/** The end of a warning about an unknown field, which may have been meant as an item. */
export function itemHint(word: string): string {
  return opensItem(word) ? ' To open an item, indent a field under it.' : '';
}

/** The Perl spellings that are not just our field's name in snake case. */
const PERL_WORDS: ReadonlyMap<string, string> = new Map([
  ['firstName', 'firstname'],
  ['dateOfBirth', 'birth'],
  ['poBox', 'pobox'],
  ['poBoxPostalCode', 'pobox_pc'],
  ['phones', 'phone'],
  ['faxes', 'fax'],
]);

export function wordOf(field: string): string {
  return PERL_WORDS.get(field) ?? field.replace(/[A-Z]/g, '_$&').toLowerCase();
}

const FIELDS: ReadonlyMap<string, string> = new Map([
  ['location pc', 'postalCode'],
  ...catalog.all.flatMap(({ type, fields }) =>
    Object.entries(fields)
      .filter(([, field]) => isWritable(field) && isPortable(field))
      .flatMap(([name]) => [name, wordOf(name)].map((word) => [`${type} ${spellingOf(word)}`, name] as const)),
  ),
]);

export function fieldOf({ type }: RoleType, word: string): string | undefined {
  return FIELDS.get(`${type} ${spellingOf(word)}`);
}

/** The attribute of which a word names another view, as `job_title` does of `title`. */
export function attributeOf({ fields }: RoleType, word: string): string | undefined {
  for (const [name, field] of Object.entries(fields))
    if (field.kind === 'text' && field.attribute && [name, field.attribute].map(spellingOf).includes(spellingOf(word)))
      return field.attribute;
  return undefined;
}

export function isKnownWord(word: string): boolean {
  return opensItem(word) || catalog.all.some((roleType) => fieldOf(roleType, word) !== undefined);
}

/** The first line of an export, by which an import knows that its roles are named as they are in the store. */
export const SIGNATURE = '# Exported by Rolebook';
