/** Inverts a table of meanings and their spellings. Each spelling is in the form that `spellingOf` gives. */
function spellings(table: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(table).flatMap(([meaning, words]) => words.split(' ').map((word) => [word, meaning] as const)),
  );
}

/** Whole headers, and the field that each goes to. */
export const HEADERS: ReadonlyMap<string, string> = spellings({
  fullName: 'name fullname displayname contactname anzeigename vollstandigername naam nom nombre 氏名 名前 表示名',
  firstName: 'firstname givenname forename first fname vorname voornaam prenom 名',
  middleName: 'middlename additionalname weiterevornamen',
  prefix: 'surnameprefix tussenvoegsel',
  surname: 'lastname familyname surname last lname nachname familienname achternaam nomdefamille apellido apellidos 姓',
  nickname: 'nickname nick spitzname',
  initials: 'initials initialen voorletters',
  formalName: 'formalname',
  courtesy: 'nameprefix prefix courtesy salutation anrede',
  titles: 'namesuffix suffix titles',
  gender: 'gender sex geschlecht geslacht',
  language: 'language sprache taal',
  charset: 'charset',
  description: 'notes note description comment comments remarks notizen notiz bemerkung bemerkungen',
  dateOfBirth: 'birthday birthdate dateofbirth dob born geburtstag geburtsdatum geboortedatum datedenaissance',
  birthYear: 'birthyear geburtsjahr',
  birthMonth: 'birthmonth geburtsmonat',
  birthAsTyped: 'birthdayastyped',
  id: 'id externalid contactid employeeid staffid memberid uuid guid rolebookkey',
  login: 'uid login loginname username userid user benutzername rolebookname',
  company: 'company companyname organization organisation organizationname organization1name employer firma bedrijf',
  groups: 'labels groupmembership categories category groups group tags kategorien gruppen gruppe',
  'phone:mobile': 'mobile cell handy mobil mobiel',
  'phone:pager': 'pager',
  'attribute:title': 'jobtitle organizationtitle organization1title position',
  'attribute:department': 'department organizationdepartment organization1department abteilung',
  'attribute:url': 'website webpage webpage1 webpage2 homepage url webseite',
  'attribute:photo': 'photo',
});

/** Headers that may have a label before or after them, and a number anywhere. */
export const LABELLED_HEADERS: ReadonlyMap<string, string> = spellings({
  email:
    'email emails mail emailaddress emailaddresses mailaddress emailadresse mailadresse emailadres courriel メール',
  phone: 'phone phones phonenumber phoneno tel telephone telephonenumber telefon telefonnummer telefoon telefono',
  fax: 'fax faxnumber telefax',
  address: 'address postaladdress mailingaddress addressline adresse anschrift adres',
  street: 'street streetaddress strasse straat',
  city: 'city town ort stadt wohnort plaats woonplaats ville',
  state: 'state province stateprovince region bundesland bundeslandkanton',
  postalCode: 'postalcode postcode zip zipcode zippostalcode postleitzahl plz codepostal',
  poBox: 'pobox addresspobox postfach postbus',
  country: 'country countryregion land landregion pays',
  countryCode: 'countrycode',
});

export const LABELLED_FIELDS: ReadonlySet<string> = new Set(LABELLED_HEADERS.values());

export const PREFERRED = 'preferred';

/** The words in a header that label an email, phone or address. '' stands for a word that gives no label. */
export const LABELS: ReadonlyMap<string, string> = spellings({
  home: 'home private personal privat prive',
  work: 'work business office company companymain geschaftlich dienstlich firma werk',
  mobile: 'mobile cell mobil',
  other: 'other weitere weiterer weiteres weiteresr',
  pager: 'pager',
  car: 'car auto',
  [PREFERRED]: 'primary main haupt',
  '': 'secondary second alternate alternative contact',
});

/** What Outlook writes in a cell that was never filled, by header. */
export const PLACEHOLDERS: readonly (readonly [header: RegExp, value: RegExp])[] = [
  [/^(?:birthday|anniversary|geburtstag|jahrestag)$/, /^(?:0+[-/.]0+[-/.]0+|0?1[-/.]0?1[-/.]4501|4501-01-01)$/],
  [/^(?:gender|geschlecht)$/, /^(?:unspecified|keine angabe)$/i],
  [/^(?:priority|sensitivity|prioritat|vertraulichkeit)$/, /^normal$/i],
  [/^(?:private|privat)$/, /^(?:false|falsch|aus)$/i],
  [/^email\d?type?$/, /^smtp$/i],
];
