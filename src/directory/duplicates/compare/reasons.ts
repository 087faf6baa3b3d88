import { capitalise } from '../../../model/text.js';
import { agrees, type Field, type Finding, type Level } from './findings.js';

const NOUNS: Readonly<Record<Field, string>> = {
  firstName: 'first name',
  petName: 'first name',
  surname: 'surname',
  nameOrder: 'order of names',
  sex: 'gender',
  birth: 'date of birth',
  email: 'email address',
  mobile: 'mobile number',
  phone: 'phone number',
  street: 'street address',
  postalCode: 'postal code',
  city: 'city',
  organization: 'organization',
  jobTitle: 'job title',
};

type Wording = (noun: string, left: string, right: string) => string;

const WORDINGS: Readonly<Record<Level, Wording>> = {
  same: (noun) => `same ${noun}`,
  slip: (noun) => `nearly the same ${noun}`,
  similar: (noun) => `similar ${noun}`,
  feminine: (noun) => `similar ${noun}`,
  numbered: () => 'email addresses that differ by a number at the end',
  near: (noun) => `close ${noun}`,
  short: (_, left, right) => `${left} is short for ${right}`,
  initial: (_, left, right) => (left === right ? `same initial ${left}` : `${left} is the initial of ${right}`),
  part: (_, left, right) => `${left} is part of ${right}`,
  inEmail: (_, name) => `the email address spells ${name}`,
  username: () => 'same email username at another domain',
  domain: () => 'another email address at the same domain',
  otherNumber: () => 'same street, with another number',
  different: (noun) => `different ${noun}`,
};

/** The findings in words: first what agrees, then what does not. */
export function reasonsOf(findings: readonly Finding[]): string[] {
  return [...findings.filter(agrees), ...findings.filter((found) => !agrees(found))]
    .filter(({ field, level }) => field !== 'sex' || level === 'different')
    .map(({ field, level, left, right }) =>
      field === 'nameOrder'
        ? 'first name and surname are swapped'
        : WORDINGS[level](NOUNS[field], capitalise(left?.text ?? ''), capitalise(right?.text ?? '')),
    );
}
