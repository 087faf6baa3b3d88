// What a server has to answer, worked out from the seed alone.
import { personAt } from './people.js';
import type { Profile, UserInput } from './servers/api.js';

export const SEARCH_SIZE = 20;

/** The roles have the names that an LDIF import gives them. */
export function inputAt(index: number): UserInput {
  const { login, firstName, surname, work, home, street, postalCode, city, countryCode, phone } = personAt(index);
  return {
    name: login,
    firstName,
    surname,
    emails: [
      { name: 'other', address: work },
      { name: 'other 2', address: home },
    ],
    locations: [{ name: 'work', street, postalCode, city, countryCode, phones: [phone] }],
  };
}

export function* inputs(people: number): Generator<UserInput> {
  for (let index = 0; index < people; index++) yield inputAt(index);
}

export function profileOf({ name, firstName, surname, emails, locations }: UserInput): Profile {
  const places = locations.map(({ name, street, city, countryCode }) => ({ name, street, city, countryCode }));
  return { name, fullName: `${firstName} ${surname}`, emails, locations: places };
}

export const profileAt = (index: number): Profile => profileOf(inputAt(index));

export const nationalNumber = (phone: string): string => phone.slice('+1'.length).replace(/\D/g, '');

function wordsOf(text: string): string[] {
  return text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '').match(/\w+/g) ?? [];
}

/** For each text, the first people in whom each of its words begins a word. It takes one pass over the directory. */
export function searchMatches(texts: readonly string[], people: number, most = SEARCH_SIZE): Map<string, number[]> {
  const matches = new Map(texts.map((text) => [text, [] as number[]]));
  const byRarestWord = new Map<string, { typed: string[]; found: number[] }[]>();
  for (const [text, found] of matches) {
    const typed = wordsOf(text);
    const rarest = typed[1] ?? typed[0] ?? '';
    byRarestWord.set(rarest, [...(byRarestWord.get(rarest) ?? []), { typed, found }]);
  }
  const lengths = new Set([...byRarestWord.keys()].map(({ length }) => length));
  for (let index = 0; index < people; index++) {
    const { login, firstName, surname, work, home, city, phone } = personAt(index);
    const words = wordsOf([login, firstName, surname, work, home, city, nationalNumber(phone)].join(' '));
    for (const word of words) {
      for (const length of lengths) {
        for (const { typed, found } of byRarestWord.get(word.slice(0, length)) ?? []) {
          if (found.length === most || found.at(-1) === index) continue;
          if (typed.every((start) => words.some((own) => own.startsWith(start)))) found.push(index);
        }
      }
    }
  }
  return matches;
}

/** As `searchMatches`, for texts of two words in the order of relevance. */
export function rankedMatches(texts: readonly string[], people: number): Map<string, number[]> {
  const matches = searchMatches(texts, people, Infinity);
  for (const [text, found] of matches) {
    found.sort((left, right) => tierOf(text, left) - tierOf(text, right) || left - right);
    found.splice(SEARCH_SIZE);
  }
  return matches;
}

function tierOf(text: string, index: number): number {
  const { login, firstName, surname, work, home } = personAt(index);
  const [typed, names] = [wordsOf(text), wordsOf(`${login} ${firstName} ${surname}`)];
  const begin = (words: readonly string[]): boolean =>
    typed.every((start) => words.some((own) => own.startsWith(start)));
  const whole = typed.filter((word) => names.includes(word)).length;
  return [
    typed.join(' ') === wordsOf(`${firstName} ${surname}`).join(' '),
    whole === typed.length,
    whole > 0 && begin(names),
    begin(names),
    begin([...names, ...wordsOf(`${work} ${home}`)]),
    whole > 0,
    true,
  ].indexOf(true);
}
