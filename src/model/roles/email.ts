import { formatMailbox, isDomain, joinAddress, splitAddress, splitAtSign } from '../person/mailbox.js';
import { isFilled } from '../text.js';
import { FieldFault, reference, text } from './fields.js';
import { location } from './location.js';
import { createRoleType } from './role-type.js';

export const email = createRoleType({
  type: 'email',
  description: 'An email address, with what belongs in the headers of mail sent from or to it.',
  collection: { type: 'mailgroup', name: 'emails' },
  fields: {
    address: text('Such as `ada@example.org`. Default: the name if that holds `@`, else `username@domain`.', {
      always: true,
      indexed: true,
      search: 'words',
      check: checked(splitAddress, 'give a bare address, such as ada@example.org'),
    }),
    username: text("The part before the `@`. Default: from the address, else the user's nickname.", {
      check: checked((typed) => /^\P{Cc}+$/u.test(typed), 'give some text, on one line'),
    }),
    domain: text('The part after the `@`. Default: from the address, else `localhost`.', {
      indexed: true,
      check: checked(isDomain, 'give a host name, such as example.org'),
    }),
    phrase: text("The name shown beside the address. Default: the user's full name."),
    comment: text("A remark beside the address. Default: the user's full name, if the phrase differs from it."),
    organization: text("The organization that this address belongs to. Default: the location's.", { search: 'words' }),
    language: text("The language for mail to this address. Default: the user's."),
    charset: text("The character set for mail to this address. Default: the user's."),
    signature: text('The signature under mail from this address.'),
    pgpKey: text('The public OpenPGP key, or its fingerprint.'),
    location: reference(
      location,
      "The one of the user's locations that this address belongs to. Default: their first.",
      {
        orFirst: true,
      },
    ),
  },
  defaultName: (given) => (isFilled(given.phrase) ? given.phrase : given.address),
  derive({ name, given, user, references }) {
    const isNamedByAddress = given.username === undefined && given.domain === undefined && name.includes('@');
    const typed = given.address ?? (isNamedByAddress ? name : undefined);
    const parts = typed === undefined ? undefined : (splitAddress(typed) ?? splitAtSign(typed));
    const username = given.username ?? parts?.username ?? user?.nickname;
    const domain = given.domain ?? parts?.domain ?? 'localhost';
    const phrase = given.phrase ?? user?.fullName;
    return {
      address: typed ?? (isFilled(username) ? joinAddress(username, domain) : name),
      username,
      domain,
      phrase,
      comment: phrase === user?.fullName ? undefined : user?.fullName,
      organization: references.location?.organization,
      language: user?.language,
      charset: user?.charset,
    };
  },
  computed: {
    formatted: {
      description: '`phrase <address>` as an RFC 5322 mailbox: quoted as needed, and always on one line.',
      type: 'String!',
      compute: ({ phrase, address }) => formatMailbox(phrase, address),
    },
  },
});

function checked(accepts: (text: string) => unknown, advice: string): (typed: string) => string {
  return (typed) => {
    if (!accepts(typed.trim())) throw new FieldFault(advice);
    return typed.trim();
  };
}
