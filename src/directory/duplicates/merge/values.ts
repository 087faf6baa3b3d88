// Decides which fields and attributes a merged role has. It reads and writes nothing.
import type { Attribute, Item, Key, Value, Values } from '../../../model/item/item.js';
import { SOURCE_KEYS } from '../../../model/person/source-keys.js';
import { MIRRORS } from '../../../model/roles/mirrors.js';
import { fold, isFilled, truncate } from '../../../model/text.js';
import { RECEIPT_FIELD } from '../../provisioning/receipt.js';

export interface MergeConflict {
  readonly field: string;
  readonly kept?: string;
  readonly dropped: readonly string[];
}

/** A role with its attributes. */
export interface Member {
  readonly item: Item;
  readonly attributes: readonly Attribute[];
}

export interface MergedValues {
  readonly given: Values;
  readonly attributes: readonly Attribute[];
  readonly conflicts: readonly MergeConflict[];
}

/** The member whose value the caller wants, by the field's name in a conflict. */
export type Choices = ReadonlyMap<string, Key>;

/** Enough to recognise a value by. A photo would otherwise fill the answer. */
const LONGEST_SHOWN = 200;

/** These have rules of their own. */
const SPECIAL_FIELDS = [SOURCE_KEYS, 'manager'];

/** The first member is kept. For each field, it is the chosen member's value, or else the first that there is. */
export function mergeValues(members: readonly Member[], choices: Choices = new Map()): MergedValues {
  const conflicts: MergeConflict[] = [];
  const pick = <T extends Value>(
    field: string,
    read: (member: Member) => T | undefined,
    chosen = choices.get(field),
  ): Member | undefined => {
    const winner = members.find((member) =>
      chosen === undefined ? read(member) !== undefined : member.item.key === chosen,
    );
    const conflict = conflictOf(field, winner && read(winner), members.map(read));
    if (conflict) conflicts.push(conflict);
    return winner;
  };

  const given: Record<string, Value | undefined> = { ...members[0]?.item.given };
  const fields = new Set(members.flatMap(({ item }) => Object.keys(item.given)));
  const surnamed = members.find(({ item }) =>
    choices.has('surname') ? item.key === choices.get('surname') : hasSurname(item),
  );
  for (const field of fields) {
    if (SPECIAL_FIELDS.includes(field)) continue;
    // "van" belongs to "Berg", and not to "van Berg" or a maiden name.
    const owner = field === 'prefix' && surnamed ? prefixOwner(members, surnamed) : undefined;
    const winner = pick(field, ({ item }) => ownValue(item, field), choices.get(field) ?? owner);
    if (!winner) continue;
    // A value that the kept role derives stays derived.
    given[field] =
      winner === members[0] || field === 'active' ? winner.item.given[field] : ownValue(winner.item, field);
  }
  const keys = new Set(members.flatMap(({ attributes }) => attributes.map(({ key }) => key)));
  const attributes = [...keys].flatMap((key) => {
    const find = (member: Member | undefined): Attribute | undefined =>
      member?.attributes.find((each) => each.key === key);
    return find(pick(fieldOfAttribute(key), (member) => find(member)?.values)) ?? [];
  });
  // The first receipt of an identity provider stays. No caller sees one.
  return { given, attributes, conflicts: conflicts.filter(({ field }) => field !== RECEIPT_FIELD) };
}

/** The name of an attribute in conflicts and choices. */
export function fieldOfAttribute(key: string): string {
  if (key === 'photo') return key;
  return MIRRORS.find(({ attribute }) => attribute === key)?.field ?? `attribute:${key}`;
}

export function conflictOf(
  field: string,
  kept: Value | undefined,
  all: readonly (Value | undefined)[],
): MergeConflict | undefined {
  const textsOf = (value: Value | undefined): string[] => [value ?? []].flat().map(String);
  const dropped = [...new Set(all.flatMap(textsOf))].filter((text) => !textsOf(kept).includes(text));
  if (dropped.length === 0) return undefined;
  const shown = (text: string): string => (text.length > LONGEST_SHOWN ? `${truncate(text, LONGEST_SHOWN)}…` : text);
  return { field, ...(kept !== undefined && { kept: shown(textsOf(kept).join(', ')) }), dropped: dropped.map(shown) };
}

/** What a role has to say on a field. Some derived values count, or a card's "Bob" would replace "Robert Smith". */
function ownValue(item: Item, field: string): Value | undefined {
  const given = item.given[field];
  if (typeof given === 'string' ? isFilled(given) : given !== undefined) return given;
  if (item.type !== 'user') return undefined;
  if (field === 'active') return 'true';
  const isDerivedFromOwn =
    field === 'organization' ||
    (['fullName', 'formalName', 'initials'].includes(field) && hasSurname(item) && item.given.firstName !== undefined);
  return isDerivedFromOwn ? item.derived[field] : undefined;
}

function hasSurname(item: Item): boolean {
  return isFilled(item.given.surname as string | undefined);
}

function prefixOwner(members: readonly Member[], surnamed: Member): Key {
  const surnameOf = ({ item }: Member): string => fold(String(item.given.surname));
  const alike = [surnamed, ...members].filter((member) => surnameOf(member) === surnameOf(surnamed));
  return (alike.find(({ item }) => item.given.prefix !== undefined) ?? surnamed).item.key;
}
