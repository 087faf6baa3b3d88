// Which values a record may not write: those that an authoritative source owns, and those of its own vanished columns.

import { fieldValue, type Item, isSame, type Value } from '../../../model/item/item.js';
import { user } from '../../../model/roles/user.js';
import type { Draft } from '../../write/drafts.js';
import { isKeyField } from '../match/keys.js';
import type { PreviousImports, SuppliedRecord, SuppliedValues } from '../provenance.js';
import { isFrozen, NAME_FIELDS } from '../sources/vanished-columns.js';

type Kind = keyof SuppliedValues;

/** Picks what an earlier record supplied to one user or role. */
export type PartOf = (earlier: SuppliedRecord) => SuppliedValues | undefined;

/** The rules for merging one draft into one stored user or role. */
export class Ownership {
  constructor(
    private readonly previous: PreviousImports,
    private readonly partOf: PartOf,
    private readonly draft: Draft,
    private readonly stored: Item,
  ) {}

  /** The record of another, authoritative source that owns this value. */
  ownerOf(kind: Kind, name: string): SuppliedRecord | undefined {
    if (kind === 'fields' && isKeyField(name)) return undefined;
    // A prefix belongs to the surname, also where the owner writes the two as one.
    const owned = kind === 'fields' && name === 'prefix' ? 'surname' : name;
    return this.previous.owners.find(
      (owner) => this.partOf(owner)?.[kind].includes(owned) && !isFrozen(owner, this.draft, kind, owned),
    );
  }

  isFrozen(kind: Kind, name: string): boolean {
    return isFrozen(this.previous.source, this.draft, kind, name);
  }

  /** Whether the record may give a value this content. If not, and it differs, it is noted as held back. */
  allows(kind: Kind, name: string, wanted: Value | undefined, current: Value | undefined): boolean {
    const owner = this.ownerOf(kind, name);
    if (owner && !isSame(wanted, current)) {
      const { type } = this.draft.roleType;
      this.previous.holdBack(owner, type === user.type ? name : `${type} ${this.stored.name} ${name}`);
    }
    return !owner;
  }

  /** The draft without what it may not write. */
  restricted(attributes: ReadonlyMap<string, readonly string[]>): Draft {
    const { draft, previous, stored } = this;
    if (previous.owners.length === 0 && !previous.source.frozen) return draft;
    const given = Object.entries(draft.given).flatMap(([name, value]) => {
      const current = fieldValue(stored, name);
      if (!this.allows('fields', name, value, current)) return [];
      if (!this.isFrozen('fields', name)) return [[name, value]];
      // These are put together from several columns, so what is left of them would be wrong.
      if (NAME_FIELDS.includes(name) || name === 'dateOfBirth') return [];
      return [[name, typeof value === 'object' && typeof current === 'object' ? withFrozen(value, current) : value]];
    });
    return {
      ...draft,
      given: Object.fromEntries(given),
      attributes: draft.attributes
        .filter(({ key, values }) => this.allows('attributes', key, values, attributes.get(key)))
        .map(({ key, values }) => ({
          key,
          values: this.isFrozen('attributes', key) ? withFrozen(values, attributes.get(key) ?? []) : values,
        })),
    };
  }
}

/** A list that several columns filled keeps its length when one of them goes. */
function withFrozen(values: readonly string[], current: readonly string[]): readonly string[] {
  if (values.every((value) => current.includes(value))) return current;
  return [...new Set([...values, ...current.slice(values.length)])];
}
