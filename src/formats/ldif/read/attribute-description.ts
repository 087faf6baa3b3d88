/** The attribute name and options before a value, such as `cn;lang-ja` (RFC 4512, section 2.5). */
export interface AttributeDescription {
  /** In lower case, with an alias replaced by the attribute's canonical name. */
  readonly name: string;
  /** In lower case, each after a semicolon. `binary` is not among them. */
  readonly options: string;
  readonly isBinary: boolean;
  readonly isSecret: boolean;
  readonly isOperational: boolean;
}

const DESCRIPTION = /^([a-z\d][\w.-]{0,127})((?:;[\w=*.-]{1,64}){0,8}) ?$/;
const BINARY =
  /^(?:jpegphoto|thumbnailphoto|photo|audio|usercertificate|usersmimecertificate|.*guid|.*sid|sidhistory)$/;
const CACHE_SIZE = 1000;

/** Passwords, their hashes and histories, and private keys, by attribute name in lower case. */
const SECRET =
  /password|passwd|pwd$|pwdhistory|secret$|credentials|^(?:ipa)?nthash$|^krb5?(?:principalkey|key|extradata|mkey)$|^userpkcs12$|privatekey|^ipatokenotpkey$|^msds-keycredentiallink$/;
/** Named like secrets, but only times and settings. */
const ABOUT_SECRETS = /(?:time|count|expiration|expirationdate|warned|changed?|lastset|policy)$/;

/** What a server keeps about an entry, rather than about the person. Most of it differs from one dump to the next. */
const OPERATIONAL = new RegExp(
  `^(?:${[
    '(?:create|modify|auth)timestamp|(?:internal)?(?:creators|modifiers)name|(?:entry|context)csn|entry(?:dn|id|usn)',
    'structuralobjectclass|subschemasubentry|(?:has|num)subordinates|parentid|(?:is)?memberof|pwd.*|ds-(?:sync|pwp)-.*',
    'when(?:created|changed)|usn(?:created|changed)|lastlog(?:on|off|ontimestamp|intime)|logoncount|badpwdcount',
    'lockouttime|dscorepropagationdata|distinguishedname|instancetype|objectcategory|replpropertymetadata',
    'shadowlastchange|samba(?:logo(?:n|ff)time|pwd.*)|krb(?:last.*|loginfailedcount)|.*password.*',
  ].join('|')})$`,
);

const CANONICAL_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    cn: ['commonname', '2.5.4.3'],
    sn: ['surname', '2.5.4.4'],
    givenname: ['gn'],
    uid: ['userid'],
    mail: ['rfc822mailbox'],
    o: ['organizationname'],
    ou: ['organizationalunitname'],
    l: ['localityname', 'locality'],
    st: ['stateorprovincename'],
    c: ['countryname'],
    co: ['friendlycountryname'],
    street: ['streetaddress'],
    postalcode: ['zip'],
    facsimiletelephonenumber: ['fax'],
    homephone: ['hometelephonenumber'],
    mobile: ['mobiletelephonenumber', 'cellphone', 'carphone'],
    pager: ['pagertelephonenumber', 'pagerphone'],
    mozillahomestreet: ['homestreet', 'homestreetaddress', 'mozillahomepostaladdress'],
    mozillahomestreet2: ['homestreet2', 'mozillahomepostaladdress2'],
    mozillahomelocalityname: ['homelocalityname', 'homecity'],
    mozillahomestate: ['homestate'],
    mozillahomepostalcode: ['homepostalcode', 'homezip'],
    mozillahomecountryname: ['homecountryname', 'homecountry', 'mozillahomefriendlycountryname'],
    mozillaworkstreet2: ['workstreet2', 'mozillapostaladdress2'],
    mozillanickname: ['xmozillanickname'],
    mozillasecondemail: ['xmozillasecondemail'],
    userpassword: ['2.5.4.35'],
  }).flatMap(([usual, others]) => others.map((other) => [other, usual] as const)),
);

/** A file repeats the same few descriptions in every entry, so they are parsed once. */
const cache = new Map<string, AttributeDescription>();

/** Undefined if the text is no attribute description. */
export function parseDescription(written: string): AttributeDescription | undefined {
  const kept = cache.get(written);
  if (kept) return kept;
  // A copy, since a slice would keep its whole line alive.
  const text = Buffer.from(written.slice(0, 1024), 'latin1').toString('latin1');
  const [, type, options = ''] = DESCRIPTION.exec(text.toLowerCase()) ?? [];
  if (type === undefined) return undefined;
  const name = CANONICAL_NAMES.get(type) ?? type;
  const tags = options.replace(/;binary(?=;|$)/g, '');
  const isBinary = tags !== options || BINARY.test(name);
  const isSecret = SECRET.test(name) && !ABOUT_SECRETS.test(name);
  const description = { name, options: tags, isBinary, isSecret, isOperational: OPERATIONAL.test(name) };
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(text, description);
  return description;
}
