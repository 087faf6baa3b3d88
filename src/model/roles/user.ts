import { parseBirth } from '../person/birth.js';
import { courtesyFor, initialsOf, joinName, sexOf } from '../person/names.js';
import { capitalise, isFilled, joinFilled } from '../text.js';
import { derived, flag, internal, person, text, years } from './fields.js';
import { checkIdentifier, createRoleType } from './role-type.js';

export const user = createRoleType({
  type: 'user',
  description: 'A person. Every user lives in the collection `users`, so their name is unique in the directory.',
  collection: { type: 'people', name: 'users' },
  fields: {
    nickname: text('What the person is called informally. Default: the name.', { always: true, search: 'words' }),
    firstName: text('The given names. Default: the nickname with a capital.', {
      always: true,
      indexed: true,
      search: 'words',
    }),
    initials: text('Such as `A-M.Th.`. Default: made from the first name.', { always: true }),
    prefix: text('Words before the surname that do not count in sorting, such as `van der`.', { search: 'words' }),
    surname: text('The family name, without its prefix.', { indexed: true, search: 'words' }),
    fullName: text('The name to show. Default: first name, prefix and surname. An East Asian surname comes first.', {
      always: true,
      indexed: true,
      search: 'words',
    }),
    formalName: text('The name for a letter. Default: courtesy, initials, prefix, surname and titles.', {
      always: true,
    }),
    courtesy: text('Such as `Mr.`. Default: from gender and language, in English, Dutch and German.'),
    titles: text('Degrees and honours that follow the name, such as `PhD`.'),
    gender: text('The gender, in any words.'),
    language: text('The preferred language, such as `nl-BE`. Default: `en`.', { always: true }),
    charset: text('The preferred character set, such as `utf-8`.'),
    dateOfBirth: text('The date of birth as typed. `birth` is its ISO 8601 form.'),
    birth: derived(
      'The date of birth as `1966-04-05`, `1966-04`, `1966` or `--04-05`. Null if it is ambiguous or not understood.',
      { indexed: true },
    ),
    age: years('birth', 'Whole years by the UTC date. Null without a full date of birth.'),
    subject: text("The `sub` of this person's JWTs. Unique. Only an admin sets it.", {
      indexed: true,
      unique: true,
      restricted: true,
      check: checkIdentifier,
    }),
    active: flag('False for someone who has left. They keep their data, and lists leave them out.'),
    jobTitle: text('What the person does, such as `Staff nurse`. The same value as the attribute `title`.', {
      attribute: 'title',
      indexed: true,
      search: 'words',
    }),
    department: text('Where in the organization they work. The same value as the attribute `department`.', {
      attribute: 'department',
      indexed: true,
      search: 'words',
    }),
    organization: text('The company or institution that they work for. Default: that of the location `work`.', {
      indexed: true,
      search: 'words',
    }),
    manager: person('The user to whom this person reports.'),
    provisioning: internal('What an identity provider supplied. See `directory/provisioning/receipt.ts`.', {
      indexed: false,
    }),
    sourceKeys: internal('The keys that sources have given this person. See `person/source-keys.ts`.'),
  },
  derive({ name, given }) {
    // A form sends blanks for what it was not told. They are kept as given, and count for nothing in the other names.
    const nickname = filled(given.nickname) ?? name;
    const firstName = filled(given.firstName) ?? capitalise(nickname);
    const initials = given.initials ?? initialsOf(firstName);
    const language = given.language ?? 'en';
    const courtesy = given.courtesy ?? courtesyFor(sexOf(given), language);
    const surname = given.surname ?? (isFilled(given.firstName) ? capitalise(nickname) : undefined);
    const fullName = isFilled(given.surname)
      ? joinName(firstName, given.prefix, given.surname)
      : joinFilled(isFilled(surname) ? [firstName, given.prefix, surname] : [firstName]);
    return {
      nickname,
      firstName,
      initials,
      language,
      courtesy,
      fullName,
      formalName: joinFilled([courtesy, initials, given.prefix, given.surname, given.titles]),
      birth: given.dateOfBirth === undefined ? undefined : parseBirth(given.dateOfBirth),
    };
  },
  computed: {
    isMale: {
      description: 'Whether the gender, or else a given courtesy, says male. False when unsure.',
      type: 'Boolean!',
      compute: (_, given) => sexOf(given) === 'male',
    },
    isFemale: {
      description: 'Whether the gender, or else a given courtesy, says female. False when unsure.',
      type: 'Boolean!',
      compute: (_, given) => sexOf(given) === 'female',
    },
  },
});

function filled(text: string | undefined): string | undefined {
  return isFilled(text) ? text : undefined;
}
