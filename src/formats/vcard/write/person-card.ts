import { FULL_DATE_LENGTH, parseBirth } from '../../../model/person/birth.js';
import { sexOf } from '../../../model/person/names.js';
import type { ExportedPerson } from '../../exported-record.js';
import { attributeValues, shownNameOf, surnameOf, textIn, workplaceOf } from '../../person/exported.js';
import { nameOf } from '../../person/naming.js';
import { LOGIN } from '../extras.js';
import type { VcardParameter } from '../property-head.js';
import { uriOfKey } from '../uris.js';
import { addAttributes, keptParameters } from './attributes.js';
import { CardBuilder, joinParts, type VcardVersion } from './card-builder.js';
import { addRoles } from './roles.js';

const AS_TEXT: VcardParameter = { name: 'VALUE', value: 'text' };
const APPLE_NO_YEAR = '1604';

/** A person in the standard properties. Of the derived values, only the shown name, addresses and countries are there. */
export function personCard(person: ExportedPerson, version: VcardVersion): CardBuilder {
  const card = new CardBuilder(version);
  const given = (field: string): string | undefined => textIn(person.given, field);
  // If an attribute holds more values of a property, the kept parameters are theirs, and the field's is preferred.
  const parametersOf = (name: string): VcardParameter[] => {
    if (attributeValues(person, name).length === 0) return keptParameters(person, name);
    return name === 'lang' || name === 'org' || name === 'nickname' ? [card.preferred] : [];
  };
  const shown = shownNameOf(person);
  const uri = uriOfKey(person.key);
  if (uri === undefined) card.addText('uid', person.key, version === '4.0' ? [AS_TEXT] : []);
  else card.add('uid', uri);
  card.addText('fn', shown, parametersOf('fn'));
  const middleName = attributeValues(person, 'middle-name')[0];
  card.add(
    'n',
    joinParts([surnameOf(person), given('firstName'), middleName, given('courtesy'), given('titles')]),
    parametersOf('n'),
  );
  if (person.name !== nameOf(shown)) card.addText(LOGIN, person.name);
  card.addText('nickname', given('nickname'), parametersOf('nickname'));
  addBirthday(card, given('dateOfBirth'), parametersOf('bday'));
  if (version === '4.0') {
    addGender(card, given('gender'), attributeValues(person, 'gender-identity')[0]);
    card.addText('lang', given('language'), parametersOf('lang'));
  }
  const organization = [
    textIn(workplaceOf(person)?.given ?? {}, 'organization'),
    ...attributeValues(person, 'department'),
  ];
  if (organization.some(Boolean)) card.add('org', joinParts(organization), parametersOf('org'));
  addRoles(card, person);
  card.addText('note', given('description'));
  if (person.groups.length > 0) card.add('categories', joinParts(person.groups, ','));
  addAttributes(card, person);
  return card;
}

function addBirthday(card: CardBuilder, typed: string | undefined, parameters: readonly VcardParameter[]): void {
  const date = typed === undefined ? undefined : parseBirth(typed);
  if (card.version === '4.0') {
    if (date === undefined) card.addText('bday', typed, [AS_TEXT, ...parameters]);
    // The basic form of ISO 8601, in which only a year with a month keeps its hyphen.
    else card.add('bday', date.replace(/(?:(?<=\d)-|(?<=--))(\d\d)-(\d\d)$/, '$1$2'), parameters);
  } else if (date?.startsWith('--')) {
    card.add('bday', APPLE_NO_YEAR + date.slice(1), [
      { name: 'X-APPLE-OMIT-YEAR', value: APPLE_NO_YEAR },
      ...parameters,
    ]);
  } else if (date?.length === FULL_DATE_LENGTH) card.add('bday', date, parameters);
}

function addGender(card: CardBuilder, gender: string | undefined, identity: string | undefined): void {
  if (gender === undefined) return;
  const sex = sexOf({ gender });
  const letter = /^[MFONU]$/.test(gender) ? gender : sex && (sex === 'male' ? 'M' : 'F');
  if (letter === undefined) card.add('gender', joinParts(['', gender]));
  else card.add('gender', joinParts(identity === undefined ? [letter] : [letter, identity]));
}
