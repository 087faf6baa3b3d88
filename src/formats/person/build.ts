import { quote } from '../../model/errors.js';
import { parseBirth } from '../../model/person/birth.js';
import { joinName } from '../../model/person/names.js';
import { user } from '../../model/roles/user.js';
import { isFilled, joinFilled } from '../../model/text.js';
import { fileLimits } from '../limits.js';
import type { Emit, PersonRecord, RoleRecord, Warn } from '../record.js';
import type { PersonDraft } from './draft.js';
import { inferNameParts } from './name-parts.js';
import { isVisible, nameOf } from './naming.js';
import { RecordValues } from './record-values.js';
import { buildRoles, withNumbersLast } from './roles.js';

const UNNAMED = 'Unnamed';
const WARNINGS_OF_RECORD = 20;

/** Emits a record's warnings, each once, and only so many of them. */
export function warningsAt(line: number, emit: Emit): Warn {
  const said: string[] = [];
  return (message) => {
    if (said.length > WARNINGS_OF_RECORD || said.includes(message)) return;
    const isLast = said.push(message) > WARNINGS_OF_RECORD;
    emit({ kind: 'warning', line, message: isLast ? 'This record has more warnings than are shown.' : message });
  };
}

/** Turns a draft into a checked record. The rules for naming users and roles are the same for every format. */
export function personOf(draft: PersonDraft, warn: Warn): PersonRecord {
  const values = new RecordValues(user, warn);
  values.set(draft.fields);
  values.keep({ key: 'middle-name', value: draft.middleName });
  values.keepAll(draft.extras);
  const key = values.check('externalId', draft.key, 'uid');
  const roles = buildRoles(draft, values, warn);

  const nameFor = (fullName: string): string => nameOf(isVisible(draft.login) ? draft.login : fullName);
  const shown = shownName(draft, values, roles, joinName);
  const shownBefore = shownName(draft, values, roles, (...parts) => joinFilled(parts));
  const inRelease1 = { name: nameFor(shownBefore), fields: { ...values.fields, fullName: shownBefore }, roles };
  values.set({ fullName: shown });
  const inferred = inferNameParts(draft, values, shown);
  const birth = values.text('dateOfBirth');
  if (birth !== undefined && parseBirth(birth) === undefined) {
    warn(`The date of birth ${quote(birth)} is ambiguous or not understood. It is kept as typed, and gives no age.`);
  }
  const groups = groupNames(draft.groups, values, warn);
  return {
    kind: 'person',
    line: draft.line,
    ...(key !== undefined && { key }),
    name: nameFor(shown),
    fields: values.fields,
    attributes: values.attributes(),
    roles: withNumbersLast(roles),
    groups,
    ...(draft.origin !== undefined && { origin: draft.origin }),
    ...(isVisible(draft.manager) && { manager: draft.manager.trim() }),
    ...(draft.active !== undefined && { active: draft.active }),
    ...(inferred.length > 0 && { inferred }),
    inRelease1,
  };
}

function shownName(
  draft: PersonDraft,
  values: RecordValues,
  roles: readonly RoleRecord[],
  join: typeof joinName,
): string {
  const fullName = values.text('fullName');
  if (isVisible(fullName)) return fullName;
  const joined = join(
    values.text('firstName'),
    joinFilled([draft.middleName, values.text('prefix')]),
    values.text('surname'),
  );
  const firstOf = (field: string) => [roles.find(({ fields }) => field in fields)?.fields[field]].flat()[0];
  const name = [joined, values.text('nickname'), draft.login, draft.company].find(isVisible);
  return name ?? ['address', 'phones'].map(firstOf).find(isVisible) ?? UNNAMED;
}

function groupNames(typed: ReadonlySet<string>, values: RecordValues, warn: Warn): string[] {
  if (typed.size === 0) return [];
  const names = [...new Set([...typed].map(nameOf))].filter(isFilled);
  for (const name of names.splice(fileLimits.groupsOfPerson)) {
    warn(
      `A record lists at most ${fileLimits.groupsOfPerson} groups. The rest are kept in the attribute "categories".`,
    );
    values.keep({ key: 'categories', value: name });
  }
  return names;
}
