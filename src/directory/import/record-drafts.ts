import type { PersonRecord, RoleRecord } from '../../formats/record.js';
import type { Values } from '../../model/item/item.js';
import { email } from '../../model/roles/email.js';
import { patchGiven } from '../../model/roles/given.js';
import { type Draft, draftRole, roleTypeNamed } from '../write/drafts.js';
import type { Transaction } from '../write/transaction.js';

function inputOf({ name, fields, attributes }: Omit<RoleRecord, 'type'>): Record<string, unknown> {
  return Object.assign({ name, attributes }, fields);
}

export function roleDraft(transaction: Transaction, role: RoleRecord): Draft {
  return draftRole(transaction, roleTypeNamed(transaction, role.type), inputOf(role));
}

export function personDraft(transaction: Transaction, record: PersonRecord): Draft {
  const input = inputOf(record);
  input.externalId = record.key ?? record.fields.externalId;
  for (const { type, collection } of transaction.catalog.held) {
    const roles = record.roles.filter((role) => role.type === type);
    if (roles.length > 0) input[collection.name] = roles.map(inputOf);
  }
  return draftRole(transaction, transaction.catalog.user, input);
}

export function withoutKey(draft: Draft): Draft {
  const { externalId: _, ...given } = draft.given;
  return { ...draft, given };
}

/** The draft with the keys that matching has decided on in place of its own, and perhaps a status. */
export function withKeyAndStatus(draft: Draft, values: Values): Draft {
  const { externalId, ...others } = values;
  if (externalId === draft.given.externalId && Object.keys(others).length === 0) return draft;
  return { ...draft, given: patchGiven(draft.roleType, { externalId: null, ...values }, draft.given) };
}

export function addressOf({ roleType, given }: Draft): string | undefined {
  return roleType === email && typeof given.address === 'string' ? given.address : undefined;
}

export function draftAddresses({ held }: Draft): string[] {
  return held.flatMap((role) => addressOf(role) ?? []);
}
