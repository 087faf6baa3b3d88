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

export function isSecret(name: string): boolean {
  return SECRET.test(name) && !ABOUT_SECRETS.test(name);
}

export function isOperational(name: string): boolean {
  return OPERATIONAL.test(name);
}
