import { badInput, quote } from '../../../model/errors.js';
import { getOrAdd } from '../../../model/get-or-add.js';
import { type Item, isSame, textsOf } from '../../../model/item/item.js';
import { checkName } from '../../../model/item/names.js';
import { DEFAULT_PHONE_LABEL } from '../../../model/person/phones.js';
import { patchGiven } from '../../../model/roles/given.js';
import { location } from '../../../model/roles/location.js';
import { isFilled } from '../../../model/text.js';
import { contentOf, defaultCollection, draftRole, type RoleFieldsInput } from '../drafts.js';
import { checkAndSealFields } from '../field-checks.js';
import { checkNameFree } from '../operations/checks.js';
import type { Transaction } from '../transaction.js';
import { locationsIn, markMadeForNumbers } from './location-order.js';

export interface PhoneNumberInput {
  readonly label?: string | null;
  readonly number: string;
}

/** The attributes in which an import keeps the vCard parameters of a location's numbers. */
const NUMBER_ATTRIBUTES: readonly string[] = ['tel', 'tel;parameters'];

/**
 * Applies the `phoneNumbers` of a user's input, if it has any, as writes of their locations. A new user also keeps the
 * numbers that the same input gave in `locations`.
 */
export async function setPhoneNumbers(
  transaction: Transaction,
  user: Item,
  input: RoleFieldsInput,
  mode: 'add' | 'replace',
): Promise<void> {
  const sent = input.phoneNumbers as PhoneNumberInput[] | null | undefined;
  if (sent === undefined) return;
  let collection = await transaction.tree.child(user.key, location.collection.name);
  const locations = collection ? await locationsIn(transaction, collection) : [];
  const owned = locations.filter(({ parent }) => parent === collection?.key);
  const wanted = numbersByName(
    sent ?? [],
    owned,
    locations.filter((role) => !owned.includes(role)),
  );

  for (const role of owned) {
    const [present, named] = [textsOf(role, 'phones'), wanted.get(role.name) ?? []];
    wanted.delete(role.name);
    const phones = mode === 'add' ? [...present, ...named.filter((number) => !present.includes(number))] : named;
    if (phones.length === 0 && (await holdsOnlyPhones(transaction, role))) await transaction.removals.remove(role);
    else if (!isSame(phones, present)) {
      const given = patchGiven(location, checkAndSealFields(transaction, location, { phones }, role), role.given);
      await transaction.change(role, { given });
    }
  }
  for (const [name, phones] of wanted) {
    const content = contentOf(draftRole(transaction, location, { name, phones }));
    collection ??= await transaction.insert(await transaction.newItem(user, defaultCollection(location)));
    await transaction.guard?.checkPlace(collection.key, content);
    await checkNameFree(transaction, `add the label ${quote(name)} to`, collection, name);
    await markMadeForNumbers(transaction, await transaction.insert(await transaction.newItem(collection, content)));
    await transaction.rederiver.checkSizes();
  }
}

/** The numbers for each of the user's own locations. Those that a linked location shows are not the user's to set. */
function numbersByName(
  sent: readonly PhoneNumberInput[],
  owned: readonly Item[],
  linked: readonly Item[],
): Map<string, string[]> {
  const numbers = new Map<string, string[]>();
  // "Work" is the location "work", unless there is one of each.
  const names = new Map(owned.map(({ name }) => [name.toLowerCase(), name]));
  for (const { label, number } of sent) {
    const typed = isFilled(label ?? undefined) ? checkName(label as string, 'role', 'label') : DEFAULT_PHONE_LABEL;
    if (!isFilled(number))
      throw badInput(
        `The phone number with the label ${quote(typed)} is blank. Give a number, or leave it out.`,
        'phoneNumbers',
      );
    const hasIt = (role: Item): boolean => role.name === typed && textsOf(role, 'phones').includes(number);
    if (linked.some(hasIt) && !owned.some(hasIt)) continue;
    const name = owned.some((role) => role.name === typed) ? typed : getOrAdd(names, typed.toLowerCase(), () => typed);
    getOrAdd(numbers, name, () => []).push(number);
  }
  return numbers;
}

/** Whether nothing but its phone numbers would be lost with the location. */
async function holdsOnlyPhones({ loader, tree, writer, visibility }: Transaction, role: Item): Promise<boolean> {
  const linkers = await writer.items(await loader.linkers(role.key));
  // A location that stayed for a hidden link would give that link away.
  const shown = (await visibility?.showAll(linkers)) ?? linkers;
  return (
    Object.keys(role.given).join() === 'phones' &&
    (await tree.attributesOf(role)).every(({ key }) => NUMBER_ATTRIBUTES.includes(key)) &&
    !shown.some(Boolean) &&
    (await writer.owned([role.key])).length === 0
  );
}
