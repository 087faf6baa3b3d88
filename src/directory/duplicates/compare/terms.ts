import { getOrAdd } from '../../../model/get-or-add.js';

/** A normalised value of one kind, shared by all who have it. */
export interface Term {
  readonly text: string;
  /** How many people have it. The rarer it is, the more an agreement on it says. */
  holders: number;
}

export type TermKind =
  | 'firstName'
  | 'surname'
  | 'birth'
  | 'birthYear'
  | 'email'
  | 'domain'
  | 'phone'
  | 'house'
  | 'street'
  | 'postalCode'
  | 'city'
  | 'organization'
  | 'jobTitle';

/** Hands out one `Term` for each distinct value. */
export class Vocabulary {
  readonly #terms = new Map<TermKind, Map<string, Term>>();

  term(kind: TermKind, text: string): Term {
    const terms = getOrAdd(this.#terms, kind, () => new Map());
    return getOrAdd(terms, text, () => ({ text, holders: 0 }));
  }
}
