import { expect, it } from 'vitest';
import { importAll } from '../inputs.js';
import { attributesOf, people, read, rolesOf, warnings } from '../reading.js';
import { table } from './samples.js';

const IDA = { firstName: 'Ida', surname: 'Kohl', fullName: 'Ida Kohl', emails: ['ida@example.org'], jobTitle: 'Buyer' };
const GUID = '7cc0c81b-f2a2-489a-8243-eda96da4214d';

it.each([
  [
    'French',
    "Titre,Prénom,Deuxième prénom,Nom,Société ,Service ,Titre,Rue (bureau),Rue (bureau) 2,Ville (bureau),Dép/Région (bureau),Code postal (bureau),Pays/Région (bureau),Ville (domicile),Téléphone de l'assistant(e),Télécopie (bureau),Téléphone (bureau),Téléphone 2 (domicile),Tél. mobile,Adresse de messagerie,Type de messagerie,Nom complet de l'adresse de messagerie,Adresse de messagerie 2,Anniversaire,Catégories,Responsable,Sexe,Utilisateur 1",
    'Non spécifié',
  ],
  [
    'Spanish',
    'Tratamiento,Nombre,Segundo nombre,Apellidos,Organización,Departamento,Puesto,Calle del trabajo,Calle del trabajo 2,Ciudad de trabajo,Provincia o estado de trabajo,Código postal del trabajo,País o región del trabajo,Ciudad del domicilio,Teléfono del asistente,Fax del trabajo,Teléfono del trabajo,Particular,Teléfono móvil,Dirección de correo electrónico,Tipo de correo electrónico,Nombre de pantalla de correo electrónico,Dirección del correo electrónico 2,Cumpleaños,Categorías,Nombre del director,Género,Usuario 1',
    'Sin especificar',
  ],
  [
    'Italian',
    'Titolo,Nome,Secondo nome,Cognome,Società,Reparto,Posizione,Via (uff.),Via (uff.) 2,Città (uff.),Provincia (uff.),CAP (uff.),Paese/area geografica (uff.),Città (ab.),Telefono assistente,Fax (uff.),Ufficio,Abitazione 2,Cellulare,Indirizzo posta elettronica,Tipo posta elettronica,Nome visualizzato posta elettronica,Indirizzo posta elettronica 2,Compleanno,Categorie,Nome manager,Sesso,Utente 1',
    'Non specificato',
  ],
  [
    'Portuguese',
    'Título,Primeiro nome,Outros nomes/apelidos,Apelido,Empresa,Departamento,Cargo,Rua da empresa,Rua da empresa 2,Localidade da empresa,Distrito da empresa,Código postal da empresa,País/Região da Empresa,Localidade da residência,Telefone do assistente,Fax da empresa,Telefone da empresa,2º telefone da residência,Telemóvel,Endereço de correio electrónico,Tipo de correio electrónico,Nome a apresentar para o correio electrónico,Endereço do correio electrónico 2,Data de nascimento,Categorias,Nome do gestor,Sexo,Utilizador 1',
    'Não especificado',
  ],
  [
    'Brazilian Portuguese',
    'Tratamento,Primeiro nome,Segundo nome,Sobrenome,Empresa,Departamento,Cargo,Rua do endereço comercial,Rua do endereço comercial 2,Business City,Business State,Business Postal Code,País/Região da Empresa,Cidade do endereço residencial,Telefone do assistente,Fax Comercial,Telefone Comercial,Telefone residencial 2,Telefone celular,E-mail Address,Tipo de email,Nome para Exibição do Email,Endereço de email 2,Birthday,Categorias,Nome do gerente,Sexo,Usuário 1',
    'Não especificado',
  ],
  [
    'Dutch',
    'Titel,Voornaam,Middelste naam,Achternaam,Bedrijf,Afdeling,Functie,"Werkadres, straat","Werkadres 2, straat","Werkadres, plaats","Werkadres, provincie","Werkadres, postcode",Land/regio (werk),"Huisadres, plaats",Telefoon assistent,Fax op werk,Telefoon op werk,Telefoon thuis 2,Mobiele telefoon,E-mailadres,E-mailtype,Weergavenaam voor e-mail,E-mailadres 2,Verjaardag,Categorieën,Naam manager,Geslacht,Gebruiker 1',
    'Niet opgegeven',
  ],
  [
    'Japanese',
    '肩書き,名,ミドル ネーム,姓,会社名,部署,役職,番地 (会社),住所 2 (会社),市町村 (会社),都道府県 (会社),郵便番号 (会社),国 (会社)/地域,市町村 (自宅),秘書の電話,会社 FAX,会社電話,自宅電話 2,携帯電話,電子メール アドレス,電子メールの種類,電子メール表示名,電子メール 2 アドレス,誕生日,分類,マネージャー,性別,ユーザー 1',
    '指定なし',
  ],
])('reads Outlook in %s', async (_, header, noGender) => {
  const row = `Dr.,Ida,M.,Kohl,Acme,Sales,Buyer,Kade 3,Unit 2,Delft,ZH,2611,Netherlands,Gouda,020 7946 0001,020 7946 0002,020 7946 0003,020 7946 0004,07700 900005,ida@example.org,SMTP,Ida Kohl (ida@example.org),ik@example.org,0/0/00,"Red;Sales, East",Tom Beck,${noGender},x`;
  const events = await read(table(header, row));
  const [ida] = people(events);
  expect(warnings(events)).toEqual([]);
  expect(ida).toMatchObject({ name: 'Ida M. Kohl', manager: 'Tom Beck', groups: ['Red', 'Sales, East'] });
  expect(ida.fields).toEqual({ courtesy: 'Dr.', firstName: 'Ida', surname: 'Kohl', fullName: 'Ida M. Kohl' });
  expect(attributesOf(ida)).toMatchObject({ title: ['Buyer'], department: ['Sales'] });
  expect(rolesOf(ida, 'email').map(({ address }) => address)).toEqual(['ida@example.org', 'ik@example.org']);
  const [work, ...others] = rolesOf(ida, 'location');
  expect(work).toMatchObject({
    name: 'work',
    street: 'Kade 3\nUnit 2',
    city: 'Delft',
    state: 'ZH',
    postalCode: '2611',
  });
  expect(work).toMatchObject({
    country: 'Netherlands',
    faxes: ['020 7946 0002'],
    phones: ['020 7946 0003'],
    organization: 'Acme',
  });
  expect(others).toEqual([
    { name: 'home', city: 'Gouda', phones: ['020 7946 0004'] },
    { name: 'mobile', phones: ['07700 900005'] },
  ]);
});

it.each([
  [
    'Google Workspace',
    'First Name [Required],Last Name [Required],Email Address [Required],Password [Required],Org Unit Path [Required],New Primary Email [UPLOAD ONLY],Status [READ ONLY],Last Sign In [READ ONLY],Home Secondary Email,Mobile Phone,Employee ID,Employee Type,Employee Title,Manager Email,Department,Email Usage [READ ONLY]',
    'Ida,Kohl,ida@example.org,****,/Sales,,Suspended,Never logged in,ik@example.org,07700 900123,E1,Full time,Buyer,tom@example.org,Sales,0.1GB',
    { emails: ['ida@example.org', 'ik@example.org'], phones: ['07700 900123'], externalId: 'E1', department: 'Sales' },
    { manager: 'tom@example.org', active: false },
  ],
  [
    "Microsoft 365's template",
    'Username,First name,Last name,Display name,Job title,Department,Office number,Office phone,Fax,Alternate email address,Address,City,State or province,ZIP or postal code,Country or region',
    'ida@example.org,Ida,Kohl,Ida Kohl,Buyer,Sales,123451,020 7946 0011,,ik@example.org,Kade 3,Leeds,,LS1,United Kingdom',
    { emails: ['ida@example.org', 'ik@example.org'], phones: ['020 7946 0011'], cities: ['Leeds'], countries: ['GB'] },
    {},
  ],
  [
    "Microsoft 365's export",
    'Block credential,City,Display name,First name,Last name,Last password change time stamp,Licenses,Object Id,Office,Proxy addresses,Title,Usage location,User principal name',
    `True,Leeds,Ida Kohl,Ida,Kohl,2026-01-01,Business Premium,${GUID},HQ,smtp:ik@example.org+SMTP:ida@example.org+SIP:i@example.org,Buyer,GB,ida@example.org`,
    { emails: ['ida@example.org', 'ik@example.org'], externalId: GUID },
    { active: false },
  ],
  [
    "Entra's export",
    'userPrincipalName,displayName,surname,mail,givenName,id,userType,jobTitle,accountEnabled,usageLocation,officeLocation,city,telephoneNumber,mobilePhone,companyName,identityIssuer',
    `ida_example.org#EXT#@corp.example,Ida Kohl,Kohl,ida@example.org,Ida,${GUID},Guest,Buyer,True,GB,HQ,Leeds,020 7946 0011,,Acme,corp.example`,
    { externalId: GUID, organization: 'Acme', phones: ['020 7946 0011'] },
    { active: true },
  ],
  [
    "Entra's template in German",
    'version:v1.0\nName [displayName] Erforderlich,Benutzername [userPrincipalName] Erforderlich,Anmeldung blockieren (Ja/Nein) [accountEnabled] Erforderlich,Berufsbezeichnung [jobTitle]\nExample: Chris Green,chris@example.org,No,',
    'Ida Kohl,ida@example.org,Ja,Buyer',
    {},
    { active: false },
  ],
  [
    'csvde',
    'DN,objectClass,cn,sn,c,l,title,givenName,memberOf,name,objectGUID,userAccountControl,countryCode,sAMAccountName,userPrincipalName,mail,proxyAddresses,manager,employeeID\n"OU=Staff,DC=corp",organizationalUnit,,,,,,,,Staff\n"CN=PC1,DC=corp",computer,PC1,,,,,,,PC1',
    `"CN=Ida Kohl,DC=corp",user,Ida Kohl,Kohl,DE,X'4bc3b66c6e',Buyer,Ida,"CN=Sales\\\\, East,OU=Groups,DC=corp;CN=All,DC=corp",Ida Kohl,X'1bc8c07ca2f29a488243eda96da4214d',514,276,ikohl,ikohl@corp.example,ida@example.org,SMTP:ida@example.org;X500:/o=Corp,"CN=Tom Beck,DC=corp",7`,
    { name: 'ikohl', externalId: GUID, cities: ['Köln'], countries: ['DE'], groups: ['All', 'Sales, East'] },
    { active: false, manager: 'CN=Tom Beck,DC=corp', aliases: ['cn=ida kohl,dc=corp'] },
  ],
  [
    'Okta',
    'login,firstName,lastName,honorificPrefix,email,title,nickName,secondEmail,mobilePhone,primaryPhone,city,countryCode,preferredLanguage,userType,employeeNumber,organization,division,managerId,manager',
    'ikohl@example.org,Ida,Kohl,Ms,ida@example.org,Buyer,Idi,ik@example.org,07700 900123,020 7946 0011,Leeds,GB,en,Staff,17,Acme,North,12,Tom Beck',
    {
      emails: ['ida@example.org', 'ik@example.org'],
      courtesy: 'Ms',
      externalId: '17',
      language: 'en',
      countries: ['GB'],
    },
    { manager: '12' },
  ],
  [
    'Workday',
    "Employee ID,Worker,Legal Name - First Name,Legal Name - Last Name,Preferred Name - First Name,Business Title,Supervisory Organization,Worker's Manager,Email - Primary Work,Phone - Primary Work,Active Status,Hire Date",
    '21001,Ida Kohl,Ida,Kohl,Idi,Buyer,Purchasing (Tom Beck),Tom Beck,ida@example.org,+44 20 7946 0011,Yes,01/02/2020',
    { externalId: '21001', nickname: 'Idi', phones: ['+44 20 7946 0011'] },
    { manager: 'Tom Beck', active: true },
  ],
  [
    'BambooHR',
    '"Last name, First name",Employee #,Status,Employment Status,Job Title,Division,Reporting to,Work Email,Home Email,Work Phone,Work Ext.,Birth Date,Emergency Contact Name,Emergency Contact Email,Emergency Contact Mobile Phone',
    '"Kohl, Ida",17,Inactive,Full-Time,Buyer,North,Tom Beck,ida@example.org,,020 7946 0011,12,04/25/1980,Al Kohl,al@example.org,07700 900123',
    { fullName: 'Kohl, Ida', externalId: '17', birth: '1980-04-25', phones: ['020 7946 0011'] },
    { manager: 'Tom Beck', active: false },
  ],
  [
    'HubSpot',
    'Record ID,First Name,Last Name,Email,Phone Number,Contact owner,Job Title,Lead Status,Marketing contact status,Associated Company,State/Region,Last Activity Date',
    '501,Ida,Kohl,ida@example.org,+442079460011,tom@example.org,Buyer,New,Marketing contact,Acme,Kent,2026-01-01 10:00',
    { externalId: '501', organization: 'Acme', phones: ['+442079460011'] },
    {},
  ],
  [
    'Mailchimp',
    'Email Address,First Name,Last Name,Position,Birthday,MEMBER_RATING,OPTIN_TIME,OPTIN_IP,LATITUDE,CC,REGION,LEID,TAGS',
    'ida@example.org,Ida,Kohl,Buyer,04/25,2,2026-01-01 10:00:00,192.0.2.1,\'51.5000000,GB,LND,123456789,"""Choir"",""Board, 2026"""',
    { birth: '--04-25', groups: ['Board, 2026', 'Choir'], locations: [] },
    {},
  ],
])('reads %s', async (_, header, row, person, record) => {
  const file = table(header, row);
  expect((await importAll([file])).people).toMatchObject([{ ...IDA, ...person }]);
  const events = await read(file);
  const [{ manager, active, aliases }] = people(events);
  expect({ manager, active, aliases }).toEqual(record);
  expect(warnings(events).filter((text) => !/password|an example|objectClass/.test(text))).toEqual([]);
});

it('counts each row of an Entra export once, and follows a person by their id', async () => {
  const header = 'userPrincipalName,displayName,mail,objectId';
  const rows = [
    `tom@example.org,Tom Beck,,${GUID}`,
    `tb@example.org,Tom Beck,,${GUID.replace('7', '8')}`,
    `,,,${GUID.replace('7', '9')}`,
  ];
  const first = table(header, ...rows);
  expect((await importAll([first])).report).toMatchObject({ created: 2, updated: 0, unchanged: 0, skipped: 1 });
  const { report, people } = await importAll([first, first.replace('tom@', 'thomas@')]);
  expect(report).toMatchObject({ created: 0, updated: 1, unchanged: 1, skipped: 1 });
  expect(people).toHaveLength(2);
});
