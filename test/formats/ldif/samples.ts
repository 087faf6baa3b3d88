export const base64 = (text: string | Buffer): string => Buffer.from(text).toString('base64');

export function entry(...lines: string[]): string {
  return ['dn: uid=ada,dc=example,dc=org', 'objectClass: inetOrgPerson', ...lines, '', ''].join('\n');
}

export const SERVER_DUMP = `version: 1

# The base, with a comment that is
  folded
dn: dc=example,dc=org
objectClass: domain
dc: example

dn: cn=Choir,dc=example,dc=org
objectClass: groupOfNames
cn: Choir
description: Sings on Fridays
member: CN=Zo\\C3\\AB  Müller , DC=example,DC=org

dn:: ${base64('cn=Zoë Müller,dc=example,dc=org')}
objectClass: inetOrgPerson
objectClass: posixAccount
cn:: ${base64('Zoë Müller')}
cn: Zo
sn: Müller
givenName: Zoë
uid: zoe
mail: zoe@exam
 ple.org
telephoneNumber: +31 15 1
homePostalAddress: Kade 3 $ 2611 Delft
title;lang-nl: Scheikundige
jpegPhoto:: /9j/4AAQ
uidNumber: 1001
gidNumber: 100
homeDirectory: /home/zoe
userPassword: {SSHA}hunter2
entryUUID: 0F0E0D0C-1111-4222-8333-444455556666
modifyTimestamp: 20200101000000Z

dn: cn=staff,dc=example,dc=org
objectClass: posixGroup
cn: staff
gidNumber: 100
memberUid: zoe

`;

export const ADDRESS_BOOK = `dn: cn=Rowers
objectclass: groupOfNames
cn: Rowers
member: cn=Reed, Bo,mail=bo@example.org

dn: cn=Reed, Bo,mail=bo@example.org
objectclass: person
objectclass: mozillaAbPersonAlpha
cn: Reed, Bo
mozillaSecondEmail: reed@example.org
mail: bo@example.org
mozillaNickname: Bobo
mozillaHomeStreet: Dam 1
mozillaHomeStreet2: Rear
mozillaHomeLocalityName: Gouda
mozillaHomePostalCode: 0123
street: Markt 2
l: Delft
c: Netherlands
o: Acme
fax: 015 9
birthmonth: 4
birthday: 5
mozillaCustom1: Stroke

`;
