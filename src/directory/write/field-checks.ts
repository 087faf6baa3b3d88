import { quote, RolebookError } from '../../model/errors.js';
import { type Attribute, type Item, textOf, type Values } from '../../model/item/item.js';
import { type Limits, limitExceeded } from '../../model/limits.js';
import type { Keyring } from '../../model/roles/keyring.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { isLongerThan, isStorable } from '../../model/text.js';
import type { Rights } from '../access/rights.js';

/** What the checks on a caller's fields need. */
export interface FieldCheckContext {
  readonly limits: Limits;
  readonly keyring: Keyring;
  readonly rights: Rights;
}

/** Checks the fields that a caller sent against their rights and the limits, and returns them with secrets sealed. */
export function admit<Fields extends Readonly<Record<string, unknown>>>(
  { limits, keyring, rights }: FieldCheckContext,
  roleType: RoleType,
  input: Fields,
  role?: Item,
): Fields {
  let admitted = input;
  for (const name in input) {
    const [field, sent] = [roleType.fields[name], input[name]];
    if (!field || sent === undefined) continue;
    checkTextLength(limits, name, sent);
    checkRestricted({ rights }, roleType, name, sent, role?.given ?? {});
    if (field.kind !== 'secret' || sent === null) continue;
    if (typeof sent !== 'string' || !isStorable(sent)) {
      const message = `Cannot use this value as the ${roleType.type}'s ${name}: give text, without NUL or broken Unicode.`;
      throw new RolebookError('INVALID_ROLE', message, { field: name });
    }
    // For anyone else, a write that changed nothing would confirm a guess.
    const before = role && rights.mayReadSecrets(role) ? textOf(role, name) : undefined;
    admitted = { ...admitted, [name]: keyring.seal(name, sent, before) };
  }
  return admitted;
}

export function checkRestricted(
  { rights }: Pick<FieldCheckContext, 'rights'>,
  { type, fields }: RoleType,
  name: string,
  sent: unknown,
  before: Values,
): void {
  const field = fields[name];
  // An edit form may send back what it was shown.
  if (field?.kind === 'text' && field.restricted && (sent ?? undefined) !== before[name])
    rights.checkAdmin(`set a ${type}'s ${name}`);
}

/** The texts of a list count together, with one more for each after the first. */
export function checkTextLength({ textLength }: Limits, field: string, sent: unknown): void {
  const text = Array.isArray(sent) ? sent.join() : sent;
  if (typeof text !== 'string' || !isLongerThan(text, textLength)) return;
  throw limitExceeded('textLength', `The field ${field} may hold at most ${textLength} characters`);
}

export function checkAttributesLength(
  { attributesLength }: Limits,
  roleName: string,
  attributes: readonly Attribute[],
): void {
  let length = 0;
  for (const { key, values } of attributes) for (const value of values) length += key.length + value.length;
  if (length <= attributesLength) return;
  const rule = `The attributes of ${quote(roleName)} may hold at most ${attributesLength} characters together`;
  throw limitExceeded('attributesLength', rule);
}
