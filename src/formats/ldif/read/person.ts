import { joinFilled } from '../../../model/text.js';
import { personOf } from '../../person/build.js';
import { emptyDraft, type PersonDraft, type PhoneDraft, type RoleDraft } from '../../person/draft.js';
import { HOME, MOBILE, PAGER, WORK } from '../../person/naming.js';
import type { Warn } from '../../person/record-values.js';
import type { PersonRecord } from '../../record.js';
import { loginAlias, POSIX_ATTRIBUTES } from '../vocabulary.js';
import { takeAddresses } from './addresses.js';
import type { LdifEntry, LdifValue } from './entry.js';
import { UnreadValues } from './unread-values.js';

const PHONES: ReadonlyMap<string, Omit<PhoneDraft, 'number'>> = new Map([
  ['telephonenumber', { label: WORK }],
  ['othertelephone', { label: WORK }],
  ['facsimiletelephonenumber', { label: WORK, isFax: true }],
  ['otherfacsimiletelephonenumber', { label: WORK, isFax: true }],
  ['homephone', { label: HOME }],
  ['otherhomephone', { label: HOME }],
  ['mobile', { label: MOBILE }],
  ['othermobile', { label: MOBILE }],
  ['pager', { label: PAGER }],
  ['otherpager', { label: PAGER }],
]);

const OTHER_EMAILS: readonly string[] = ['mozillasecondemail', 'mailalternateaddress', 'othermailbox'];

/** The person in an entry's standard attributes, without a key. */
export function readPerson(entry: LdifEntry, warn: Warn): PersonRecord {
  const unread = new UnreadValues(entry.values);
  const draft = emptyDraft(entry.line);
  draft.origin = entry.supplement === undefined ? 'ldif' : 'ldif rolebook';
  draft.login = unread.take('uid') ?? unread.take('samaccountname');
  draft.company = unread.take('o') ?? unread.take('company');
  takeNames(draft, unread);
  draft.fields.language = unread.take('preferredlanguage');
  draft.fields.dateOfBirth = takeBirth(unread);
  draft.fields.description = joinFilled(unread.takeAll('description'), '\n\n');
  for (const address of takeAddresses(unread, draft.company)) draft.addresses.push(address);
  unread.takeWhere((value) => readContact(draft, value));
  if (entry.classes.includes('posixaccount')) draft.systems = [takeAccount(draft.login, unread)];
  for (const extra of unread.rest()) draft.extras.push(extra);
  return Object.assign(personOf(draft, warn), { aliases: unread.peek('uid').map(loginAlias) });
}

function takeNames(draft: PersonDraft, unread: UnreadValues): void {
  const shown = unread.take('displayname') ?? unread.take('cn');
  unread.takeAll('cn', (name) => name === shown);
  draft.fields.fullName = shown;
  draft.fields.firstName = unread.take('givenname');
  draft.fields.surname = unread.take('sn');
  draft.fields.initials = unread.take('initials');
  draft.fields.nickname = unread.take('mozillanickname');
  draft.fields.courtesy = unread.take('personaltitle');
  draft.fields.titles = unread.take('generationqualifier');
  draft.middleName = unread.take('middlename');
}

/** The date in Mozilla's birthyear, birthmonth and birthday. Numbers that make no date stay attributes. */
function takeBirth(unread: UnreadValues): string | undefined {
  const has = (name: string, pattern: RegExp): boolean => pattern.test(unread.peek(name)[0] ?? '');
  const year = has('birthyear', /^\d{4}$/) ? unread.take('birthyear') : undefined;
  const hasDay = has('birthday', /^\d\d?$/);
  if (!has('birthmonth', /^\d\d?$/) || (year === undefined && !hasDay)) return year;
  const rest = [unread.take('birthmonth'), hasDay ? unread.take('birthday') : undefined];
  return joinFilled([year ?? '-', ...rest.map((part) => part?.padStart(2, '0'))], '-');
}

function readContact(draft: PersonDraft, { name, text }: LdifValue): boolean {
  const phone = PHONES.get(name);
  if (phone) draft.phones.push({ label: phone.label, isFax: phone.isFax, number: text });
  else if (name === 'mail') draft.emails.push({ address: text, preference: 1 });
  else if (OTHER_EMAILS.includes(name)) draft.emails.push({ address: text });
  else return false;
  return true;
}

function takeAccount(username: string | undefined, unread: UnreadValues): RoleDraft {
  const hostname = unread.peek('host').length === 1 ? unread.take('host') : undefined;
  const extras = POSIX_ATTRIBUTES.flatMap((key) => unread.takeAll(key.toLowerCase()).map((value) => ({ key, value })));
  return { label: 'posix', fields: { username, hostname }, extras };
}
