// What an identity provider supplied to a user, so that a later write replaces that and nothing else. It is JSON in the
// user's internal field `provisioning`. As a given value, it is covered by the log, undo, backups and erasure, and it
// costs no read of its own. Released stores hold this JSON: only add to it.

import { type Item, textsOf } from '../../model/item/item.js';
import type { UntypedObject } from '../../model/untyped-values.js';
import type { Contact } from './contacts.js';

export const RECEIPT_FIELD = 'provisioning';

/** Says where a contact's values are stored, and holds the parts of it that are stored nowhere else. */
export interface ContactReceipt extends Omit<Contact, 'values'> {
  /** The name of the email or location. An address with nothing but `extras` has none. */
  readonly role?: string;
  /** Which of the location's numbers it is. */
  readonly number?: string;
  readonly isFax?: true;
}

export interface Receipt {
  /** The names of the user's fields, and the keys of their attributes. */
  readonly fields: readonly string[];
  readonly attributes: readonly string[];
  /** In the order sent. */
  readonly contacts: readonly ContactReceipt[];
  readonly extras?: UntypedObject;
  /** The name of the provider's user, who was merged into this one. It is set until the provider finds them again. */
  readonly mergedName?: string;
}

/** Undefined for a user whom no provider has written. */
export function receiptOf(user: Item): Receipt | undefined {
  const [json] = textsOf(user, RECEIPT_FIELD);
  return json === undefined ? undefined : JSON.parse(json);
}
