export const table = (...rows: string[]) => `${rows.join('\r\n')}\r\n`;

export const GOOGLE = table(
  'First Name,Middle Name,Last Name,Organization Name,Organization Title,Birthday,Labels,E-mail 1 - Label,E-mail 1 - Value,E-mail 2 - Label,E-mail 2 - Value,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value,Address 1 - Label,Address 1 - Formatted,Address 1 - Street,Address 1 - City,Address 1 - Postal Code,Website 1 - Label,Website 1 - Value,Custom Field 1 - Label,Custom Field 1 - Value',
  'Ada,K.,Vermeer,Acme,Chief,--04-05,"Chess, Mondays ::: * myContacts ::: * starred",Home,a@example.org ::: b@example.org,* Work,w@example.org,Mobile,06 1 ::: 06 2,Work Fax,020 3,Home,"Kade 3\r\nDelft",Kade 3,Delft,02611,Blog,https://example.org/,Shoe,42',
);

export const OLD_GOOGLE = table(
  'Name,Given Name,Family Name,Group Membership,E-mail 1 - Type,E-mail 1 - Value,Address 1 - Type,Address 1 - Street,Address 1 - City,Organization 1 - Name',
  'Bo de Wit,Bo,de Wit,* My Contacts ::: * Family ::: Choir,* ,bo@example.org,Home,Kade 3 ::: Dijk 4,Delft ::: Gouda,Acme',
);

export const OUTLOOK = table(
  'Title,First Name,Last Name,Company,Job Title,Business Street,Business Street 2,Business City,Business Fax,Home Phone,Home Phone 2,Anniversary,Birthday,Categories,E-mail Address,E-mail Type,E-mail 2 Address,E-mail 2 Type,Gender,Priority,Private',
  'Dr.,Cy,Noor,Acme,Chief,Kade 3,Unit 2,Delft,020 3,010 1,010 2,0/0/00,0/0/00,"Red;Sales, East",cy@example.org,SMTP,noor@example.org,SMTP,Unspecified,Normal,False',
);

export const GERMAN_OUTLOOK = table(
  'Anrede,Vorname,Nachname,Straße geschäftlich,Postleitzahl geschäftlich,Weiterer Ort,Telefon (privat),Mobiltelefon,E-Mail-Adresse,E-Mail 2: Adresse,Geburtstag,Geschlecht,Kategorien,Notizen',
  'Frau,Jördis,Müller,Große Straße 1,01067,Köln,0351 1,0171 2,j@example.org,m@example.org,0.0.00,Keine Angabe,Büro;Chor',
);

export const THUNDERBIRD = table(
  'First Name,Last Name,Display Name,Primary Email,Secondary Email,Mobile Number,Home Address,Home Address 2,Home ZipCode,Birth Year,Birth Month,Birth Day,Custom 1',
  'Di,Okoro,Di O.,di@example.org,d2@example.org,06 1,Kade 3,Unit 2,02611,1966,4,5,left-handed',
  'Ed,Okoro,,,,,,,,,12,3,',
);
