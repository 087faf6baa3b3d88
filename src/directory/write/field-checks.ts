import { quote, RolebookError } from '../../model/errors.js';
import { type Attribute, type Item, textOf } from '../../model/item/item.js';
import { type Limits, limitExceeded } from '../../model/limits.js';
import type { FieldInput } from '../../model/roles/given.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { isLongerThan, isStorable } from '../../model/text.js';
import type { Rights } from '../access/rights.js';
import type { Transaction } from './transaction.js';

/** Checks the fields that a caller sent against their rights and the limits, and returns them with secrets sealed. */
export function checkAndSealFields(
  transaction: Transaction,
  roleType: RoleType,
  input: FieldInput,
  role?: Item,
): FieldInput {
  const { limits, keyring, rights } = transaction;
  let sealed = input;
  for (const name in input) {
    const [field, sent] = [roleType.fields[name], input[name]];
    if (!field || sent === undefined) continue;
    checkTextLength(limits, name, sent);
    checkRestricted(rights, roleType, name, sent, role?.given[name]);
    if (field.kind !== 'secret' || sent === null) continue;
    if (typeof sent !== 'string' || !isStorable(sent)) {
      const message = `Cannot use this value as the ${roleType.type}'s ${name}: give text, without NUL or broken Unicode.`;
      throw new RolebookError('INVALID_ROLE', message, { field: name });
    }
    // An unchanged secret keeps its sealed text only for those who may read it. To others, that would confirm a guess.
    const before = role && rights.mayReadSecrets(role) ? textOf(role, name) : undefined;
    sealed = { ...sealed, [name]: keyring.seal(name, sent, before) };
  }
  return sealed;
}

export function checkRestricted(rights: Rights, type: RoleType, name: string, sent: unknown, before: unknown): void {
  const field = type.fields[name];
  // Sending the current value is allowed, since an edit form sends back every field that it shows.
  if (field?.kind === 'text' && field.restricted && (sent ?? undefined) !== before)
    rights.checkAdmin(`set a ${type.type}'s ${name}`);
}

/** A list is measured as its texts joined by commas. */
export function checkTextLength({ textLength }: Limits, field: string, sent: unknown): void {
  const text = Array.isArray(sent) ? sent.join() : sent;
  if (typeof text !== 'string' || !isLongerThan(text, textLength)) return;
  throw limitExceeded('textLength', `The field ${field} may hold at most ${textLength} characters`);
}

export function checkAttributesLength(limits: Limits, roleName: string, attributes: readonly Attribute[]): void {
  const { attributesLength } = limits;
  let length = 0;
  for (const { key, values } of attributes) for (const value of values) length += key.length + value.length;
  if (length <= attributesLength) return;
  const rule = `The attributes of ${quote(roleName)} may hold at most ${attributesLength} characters together`;
  throw limitExceeded('attributesLength', rule);
}
