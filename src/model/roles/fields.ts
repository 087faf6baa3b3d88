import type { RoleType } from './role-type.js';

export interface StoredOptions {
  /** Keeps an index, so that `eq`, `in` and `startsWith` filters need no scan. */
  readonly indexed?: boolean;
  /** Lets `users(search:)` find the user by this field's words, or by any run of its digits. */
  readonly search?: 'words' | 'digits';
}

export interface TextOptions extends StoredOptions {
  /** The type's `derive` always supplies it, so it is never null. */
  readonly always?: boolean;
  /** A new role must have it, and an update cannot clear it. */
  readonly required?: boolean;
  /** No two roles of the type are given the same value. Without `indexed`, each check is a scan. */
  readonly unique?: boolean;
  /** Only an admin sets it, and no file but a backup holds it. */
  readonly restricted?: boolean;
  /** The field is another view of this attribute of a user, and shows its first value. See `mirrors.ts`. */
  readonly attribute?: string;
  /** Returns the text as it is stored, or throws a `FieldFault`. */
  readonly check?: (text: string) => string;
}

export interface TextField extends TextOptions {
  readonly kind: 'text';
  readonly description: string;
  readonly writable: boolean;
}

/**
 * A field that only `derive` supplies.
 *
 * @example
 * const label: DerivedField = field.derived('What is printed on the badge.');
 */
export interface DerivedField extends TextField {
  readonly writable: false;
}

/**
 * A field that holds a list of texts.
 *
 * @example
 * const doors: ListField = field.list('What the badge opens.');
 */
export interface ListField extends Pick<StoredOptions, 'search'> {
  readonly kind: 'list';
  readonly description: string;
}

export interface ReferenceField<Target extends RoleType = RoleType> {
  readonly kind: 'reference';
  readonly description: string;
  readonly target: Target;
  /** When no name is given, take the user's first role of that type. */
  readonly orFirst?: boolean;
}

export interface YearsField {
  readonly kind: 'years';
  readonly description: string;
  readonly since: string;
}

export interface SecretField {
  readonly kind: 'secret';
  readonly description: string;
}

/** True unless it is turned off. Then it is stored as the text `false`. */
export interface FlagField {
  readonly kind: 'flag';
  readonly description: string;
}

/** Another user. A caller gives an `ItemRef`, and the user's id is stored. */
export interface PersonField {
  readonly kind: 'person';
  readonly description: string;
}

/** A list of texts that Rolebook itself keeps. No caller reads, writes or filters it. */
export interface InternalField {
  readonly kind: 'internal';
  readonly indexed: boolean;
  readonly description: string;
}

export type Field =
  SecretField | TextField | ListField | ReferenceField | YearsField | FlagField | PersonField | InternalField;
export type Fields = Readonly<Record<string, Field>>;

/** Thrown by a field's `check`. The message ends the sentence "The value cannot be used: …". */
export class FieldFault extends Error {}

/** Text that can be given, and derived when it is not. */
export function text<const Options extends TextOptions = object>(
  description: string,
  options?: Options,
): TextField & Options {
  return { kind: 'text', description, writable: true, ...(options as Options) };
}

/** Text that is only ever derived. It is stored, so that filters can see it. */
export function derived(description: string, options?: StoredOptions): DerivedField {
  return { kind: 'text', description, writable: false, ...options };
}

export function list(description: string, options?: Pick<ListField, 'search'>): ListField {
  return { kind: 'list', description, ...options };
}

/** Given as a name, and looked up in the user's default collection of the target type. */
export function reference<Target extends RoleType>(
  target: Target,
  description: string,
  options?: Pick<ReferenceField, 'orFirst'>,
): ReferenceField<Target> {
  return { kind: 'reference', description, target, ...options };
}

/** Whole years since the ISO date in another field. Never stored: a filter on it becomes a range of that date. */
export function years(since: string, description: string): YearsField {
  return { kind: 'years', description, since };
}

/** Text that is stored encrypted. Only an admin and the role's user read it, and no filter or export sees it. */
export function secret(description: string): SecretField {
  return { kind: 'secret', description };
}

export function flag(description: string): FlagField {
  return { kind: 'flag', description };
}

export function person(description: string): PersonField {
  return { kind: 'person', description };
}

export function internal(description: string, { indexed = true } = {}): InternalField {
  return { kind: 'internal', description, indexed };
}

/** Whether files carry the field as it is, under its own name. A backup holds every field. */
export function isPortable(field: Field | undefined): boolean {
  if (field?.kind === 'text') return !field.restricted && field.attribute === undefined;
  return field?.kind === 'list' || field?.kind === 'reference' || field?.kind === 'years';
}

/** Whether a caller can give the field. */
export function isWritable(field: Field): boolean {
  return field.kind === 'text' ? field.writable : field.kind !== 'years' && field.kind !== 'internal';
}

export function isIndexed(field: Field): boolean {
  return field.kind === 'text' || field.kind === 'internal' ? field.indexed === true : field.kind === 'person';
}
