// Turns a draft into the steps of one transaction.
import { userInput } from '../api/settings';
import type { RoleInput, RolePatch, Step, UserInput } from '../generated/graphql';
import type { Person } from '../people/person';
import type { Draft } from './draft';
import { FIELDS, holdsOnlyPhones, managerIn, phonesIn, type Section, type Values } from './sections';

type Patch = Record<string, unknown>;

function patchOf(values: Values): Patch {
  const patch: Patch = {};
  for (const [field, text] of Object.entries(values)) {
    if (field === 'name' || field === 'phoneNumbers') continue;
    if (field === 'manager') patch.manager = text ? { id: managerIn(text)?.id } : null;
    else if (field === 'faxes') patch.faxes = text.split('\n').flatMap((line) => line.trim() || []);
    else if (field !== 'photo') patch[field] = text || null;
    else if (!text.startsWith('http')) patch.attributes = [{ key: 'photo', values: text ? [text] : [] }];
  }
  // The code then follows the new name.
  if ('country' in values) patch.countryCode = null;
  return patch;
}

function userPatchOf(draft: Draft): Patch {
  const patch = patchOf(draft.changesOf(draft.user));
  // Without a blank surname, the API takes the user name for it.
  if (('firstName' in patch || 'surname' in patch) && !draft.textOf(draft.user, 'surname').trim()) patch.surname = '';
  return patch;
}

function inputOf(draft: Draft, section: Section): Patch {
  const values = draft.changesOf(section);
  return { ...patchOf(values), name: values.name };
}

export function userNameOf(draft: Draft): string {
  const { name, fullName, firstName, prefix, surname } = draft.changesOf(draft.user);
  return name ?? fullName ?? [firstName, prefix, surname].filter(Boolean).join(' ');
}

export function stepsToCreate(draft: Draft, group: string | undefined): Step[] {
  const rolesOf = (type: string): Patch[] =>
    draft.roles.filter((each) => each.type === type).map((each) => inputOf(draft, each));
  const user = userInput({
    ...userPatchOf(draft),
    name: userNameOf(draft),
    phoneNumbers: phonesIn(draft.textOf(draft.user, 'phoneNumbers')),
    emails: rolesOf('email'),
    locations: rolesOf('location'),
    systems: rolesOf('system'),
  }) as UserInput;
  const link = { path: ['users', user.name] };
  return [{ createUser: user }, ...(group ? [{ addRole: { to: { id: group }, role: { link } } }] : [])];
}

/** Every version is checked in the first steps, before a later one can raise it. */
export function stepsToUpdate(draft: Draft, person: Person): Step[] {
  const [updates, removals, renames, additions]: [Step[], Step[], Step[], Step[]] = [[], [], [], []];
  const phones = phonesIn(draft.textOf(draft.user, 'phoneNumbers'));
  const hasNewPhones = 'phoneNumbers' in draft.changesOf(draft.user);
  const newLabels = new Map<string, string>();
  const update = (type: string, { id, version }: { id: string; version: number }, patch: Patch): void =>
    void updates.push({
      updateRole: { role: { id }, ifVersion: version, set: { [type]: patch } as unknown as RolePatch },
    });

  // The numbers are replaced as a whole, so none may have changed unseen.
  if (hasNewPhones)
    for (const each of person.locations) if (each.viewerCanEdit.length > 0) update('location', each, {});
  const userPatch = userPatchOf(draft);
  if (Object.keys(userPatch).length > 0) update('user', person, userInput(userPatch));

  for (const section of [draft.user, ...draft.roles]) {
    const { type, stored } = section;
    const changes = draft.changesOf(section);
    const labelOfPhones =
      type === 'location' && person.locations.find((each) => each.name === changes.name && holdsOnlyPhones(each));
    if (stored) {
      // An email's address may be derived from its label, and must outlive a new one.
      const address: Values = type === 'email' ? { address: draft.textOf(section, 'address').trim() } : {};
      if (type !== 'user' && Object.keys(changes).length > 0) update(type, stored, patchOf({ ...changes, ...address }));
      if (changes.name) renames.push({ renameRole: { id: stored.id, newName: changes.name } });
      if (changes.name && type === 'location') newLabels.set(stored.name, changes.name);
    } else if (labelOfPhones) update(type, labelOfPhones, patchOf(changes));
    else {
      const role = { [type]: inputOf(draft, section) } as unknown as RoleInput;
      additions.push({ addRole: { to: { id: person.id }, collection: type, role, replace: false } });
    }
  }

  for (const { type, stored, id } of draft.removed) {
    const isOwn = person.locations.find((each) => each.id === id)?.user?.id === person.id;
    if (stored && isOwn && phones.some(({ label }) => label === stored.name)) {
      // The address goes, and the numbers under its label stay.
      update(
        type,
        stored,
        patchOf(Object.fromEntries([...FIELDS.location, 'poBoxPostalCode'].map((field) => [field, '']))),
      );
    } else {
      // Naming the collection removes only the link to a shared role, such as an office.
      const collection = { path: ['users', person.name, `${type}s`] };
      removals.push({ removeRole: { collection, id, ifVersion: stored?.version } });
    }
  }

  const phoneNumbers = phones.map(({ label, number }) => ({
    label: newLabels.get(label) ?? label.trim(),
    number: number.trim(),
  }));
  const setPhones: Step = { updateRole: { role: { id: person.id }, set: { user: userInput({ phoneNumbers }) } } };
  return [...updates, ...removals, ...renames, ...additions, ...(hasNewPhones ? [setPhones] : [])];
}
