import { limits } from '../../../model/limits.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { system } from '../../../model/roles/system.js';
import { fileLimitExceeded } from '../../limits.js';
import { isVisible, NO_LABEL, nameOf, RoleNames, WORK } from '../../person/naming.js';
import { RecordValues, type Warn } from '../../person/record-values.js';
import type { RoleRecord } from '../../record.js';
import { ADDRESSES, EMAILS, PHONES, SYSTEMS } from '../columns/numbered.js';
import { addressFields, entryFields, entryLabel, phoneOf } from './entries.js';
import type { RowValues } from './row-values.js';

/** One person's roles of one type, named exactly by their labels. */
class ExactRoles {
  private readonly names = new RoleNames();
  private readonly roles = new Map<string, RecordValues>();

  constructor(
    private readonly roleType: RoleType,
    private readonly line: number,
    private readonly warn: Warn,
  ) {}

  add(label: string | undefined): RecordValues {
    if (this.roles.size >= limits.rolesInDefaultCollection) {
      const fault = `the row has more ${this.roleType.collection.name}`;
      throw fileLimitExceeded(this.line, fault, limits.rolesInDefaultCollection.toLocaleString('en'));
    }
    const values = new RecordValues(this.roleType, this.warn);
    this.roles.set(this.names.next(exactName(label)), values);
    return values;
  }

  named(label: string | undefined): RecordValues {
    return this.roles.get(exactName(label)) ?? this.add(label);
  }

  records(): RoleRecord[] {
    return [...this.roles].map(([name, values]) => values.toRole(name));
  }
}

function exactName(label: string | undefined): string {
  return nameOf(label ?? '') || NO_LABEL;
}

/**
 * The roles in a row that Rolebook exported. Nothing is guessed: labels keep their spelling, and no email is given a
 * location.
 */
export function exactRoles({ draft, singles, entries }: RowValues, warn: Warn): RoleRecord[] {
  const emails = new ExactRoles(email, draft.line, warn);
  const locations = new ExactRoles(location, draft.line, warn);
  const systems = new ExactRoles(system, draft.line, warn);
  for (const entry of entries.get(EMAILS) ?? []) {
    if (!entry.value) continue;
    const values = emails.add(entryLabel(entry).label);
    values.set({ address: entry.value });
    values.set(entryFields(entry));
  }
  for (const entry of entries.get(ADDRESSES) ?? []) locations.add(entryLabel(entry).label).set(addressFields(entry));
  for (const { label, number, isFax } of (entries.get(PHONES) ?? []).map(phoneOf)) {
    if (isVisible(number)) locations.named(label).append(isFax ? 'faxes' : 'phones', number);
  }
  const company = singles.get('company');
  if (company) locations.named(WORK).set({ organization: company });
  for (const entry of entries.get(SYSTEMS) ?? []) systems.add(entryLabel(entry).label).set(entryFields(entry));
  return [...emails.records(), ...locations.records(), ...systems.records()];
}
