// How stored values are shown. They come from files, so each stays text unless it is plainly a web or mail address.
import type { ReactNode } from 'react';
import type { Location } from './person';

const LONGEST_TEXT = 2000;

const LABELS: Readonly<Record<string, string>> = {
  courtesy: 'Prefix',
  prefix: 'Surname particle',
  titles: 'Suffix',
  title: 'Job title',
  dateOfBirth: 'Birthday',
  description: 'Notes',
  externalId: 'External id',
  subject: 'Sign-in id',
  url: 'Web page',
  os: 'Operating system',
  pgpKey: 'PGP key',
  poBox: 'PO box',
  poBoxPostalCode: 'Postal code of the PO box',
  phrase: 'Shown as',
};

export function labelOf(field: string): string {
  const key = field.replace(/^attributes\./, '');
  if (Object.hasOwn(LABELS, key)) return LABELS[key] as string;
  const words = key
    .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/(?<=\w)[-_](?=\w)/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function Text({ children: text }: { children: string }): ReactNode {
  if (/^https?:\/\/\S+$/i.test(text) && text.length <= LONGEST_TEXT)
    return (
      <a href={text} target="_blank" rel="noreferrer">
        {text}
      </a>
    );
  if (/^data:[\w/+.-]*;base64,/.test(text)) return <small>An embedded file</small>;
  return text;
}

export function EmailLink({ address }: { address: string }): ReactNode {
  return <a href={`mailto:${encodeURIComponent(address).replaceAll('%40', '@')}`}>{address}</a>;
}

export function PhoneLink({ number, e164 }: { number: string; e164?: string | null }): ReactNode {
  // Up to an extension or a remark, whose digits are no part of the number.
  const dialled = e164 ?? /\+?\(?\d[\d\s().-]*/.exec(number)?.[0].replace(/[^\d+]/g, '');
  return dialled ? <a href={`tel:${dialled}`}>{number}</a> : number;
}

/** `birth` is a whole or partial ISO date. */
export function birthdayOf(birth: string): string {
  const [, year, month, day] = /^(\d{4}|-)(?:-(\d\d))?(?:-(\d\d))?$/.exec(birth) ?? [];
  if (!month) return birth;
  const date = new Date(Date.UTC(2000, Number(month) - 1, Number(day ?? 1)));
  const text = date.toLocaleDateString('en-GB', { month: 'long', day: day ? 'numeric' : undefined, timeZone: 'UTC' });
  return year === '-' ? text : `${text} ${year}`;
}

/** The postal label, and then every part that a label leaves out, such as the street beside a PO box. */
export function addressOf(location: Location): string {
  const { fullAddress, organization, street, postalCode, poBox, poBoxPostalCode, city, state, country } = location;
  const label = fullAddress?.toLowerCase() ?? '';
  const lines = [[organization], [street], [postalCode, city], [poBox, poBoxPostalCode], [state], [country]].map(
    (parts) =>
      parts.filter((part) => part?.split('\n').some((line) => !label.includes(line.trim().toLowerCase()))).join(' '),
  );
  return [fullAddress, ...lines].filter(Boolean).join('\n');
}
