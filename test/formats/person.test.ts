import { describe, expect, it } from 'vitest';
import { attributesOf, card, people, person, read, rolesOf, warnings } from './reading.js';

describe("a person's name", () => {
  it.each([
    [['FN:Ada  Quill', 'N:Other;Name;;;'], 'Ada Quill', 'Ada  Quill'],
    [['N:Quill;Ada;May;Dr.;'], 'Ada May Quill', 'Ada May Quill'],
    [['FN:', 'N:Quill;;;;'], 'Quill', 'Quill'],
    [['NICKNAME:Addy', 'ORG:Acme'], 'Addy', 'Addy'],
    [['N:;;;;', 'ORG:Acme;Sales', 'EMAIL:a@example.org'], 'Acme', 'Acme'],
    [['TEL:0123', 'EMAIL:a@example.org'], 'a@example.org', 'a@example.org'],
    [['TEL:0123'], '0123', '0123'],
    [[], 'Unnamed', 'Unnamed'],
  ])('comes from %j', async (lines, name, fullName) => {
    expect(await person(...lines)).toMatchObject({ name, fields: { fullName } });
  });

  it.each([
    ['Zoe Adler', '|Zoe||Adler|'],
    ['Adler, Zoe', '|Zoe||Adler|'],
    ['Dr. Jan van der Berg jr.', 'Dr.|Jan|van der|Berg|jr.'],
    ['Berg, Jan van der', '|Jan|van der|Berg|'],
    ['van der Berg, Prof. Dr. Jan', 'Prof. Dr.|Jan|van der|Berg|'],
    ['Smith Jr., John A.', '|John A.||Smith|Jr.'],
    ['Zoe Adler, PhD, RN', '|Zoe||Adler|PhD, RN'],
    ['ADLER, ZOE', '|ZOE||ADLER|'],
    ['MARCHAND Élise', '|Élise||MARCHAND|'],
    ['AJ Roth', '|AJ||Roth|'],
    ['Dick Van Dyke', '|Dick||Van Dyke|'],
    ['Phil Roth', '|Phil||Roth|'],
    ['Dr. phil. Nat St. John', 'Dr. phil.|Nat||St. John|'],
    ['Ruiz Soto, J.A.', '|J.A.||Ruiz Soto|'],
    ['Maria da Silva Santos', '|Maria|da|Silva Santos|'],
    ['Al Roth', '|Al||Roth|'],
    ["Mary Ann O'Neil-Roth (Sales)", "|Mary Ann||O'Neil-Roth|"],
    ['Robert "Bob" Roth', '|Robert||Roth|'],
    ['Maria del Carmen Ruiz Soto', '|Maria del Carmen||Ruiz Soto|'],
    ['José Ortega y Gasset', '|José||Ortega y Gasset|'],
    ['Nguyễn Văn An', '|Văn An||Nguyễn|'],
    ['Зоя Адлер', '|Зоя||Адлер|'],
    ['山田　花子', '|花子||山田|'],
    ['王小明', '|小明||王|'],
    ['김민수', '|민수||김|'],
    ['Mr. Roth', 'Mr.|Mr. Roth||Roth|'],
    ...[
      'Sukarno',
      '山田太郎',
      'Acme Ltd',
      'Roth AG',
      'Acme, Inc.',
      'Front Desk',
      'Tom & Ida Beck',
      'info@example.org',
    ].map((whole) => [whole, `|${whole}|||`]),
  ])('%s has the parts %s, and is shown as typed', async (whole, parts) => {
    const { courtesy, firstName, prefix, surname, titles, fullName } = (await person(`FN:${whole}`)).fields;
    expect([[courtesy, firstName, prefix, surname, titles].join('|'), fullName]).toEqual([parts, whole]);
  });

  it.each([
    [['FN:Ada Ruiz Soto', 'N:Ruiz Soto;;;;'], { firstName: 'Ada', surname: 'Ruiz Soto' }],
    [['FN:Ruiz Soto\\, Ada', 'N:;Ada;;;'], { firstName: 'Ada', surname: 'Ruiz Soto' }],
    [['FN:Ada Ruiz Soto', 'N:;Ada;;;'], { firstName: 'Ada', surname: 'Ruiz Soto' }],
    [['FN:Ada May Quill', 'N:;Ada;May;;'], { firstName: 'Ada', surname: 'Quill' }],
    [['FN:山田太郎', 'N:山田;;;;'], { firstName: '太郎', surname: '山田' }],
    [['N:王;小明;;;'], { fullName: '王小明' }],
    [['N:김;민수;;;'], { fullName: '김 민수' }],
    [['FN:Blue Heron', 'ORG:Blue Heron'], { firstName: 'Blue Heron' }],
    [['FN:Blue Heron', 'KIND:org'], { firstName: 'Blue Heron' }],
  ])('is completed from %j', async (lines, fields) => {
    expect((await person(...lines)).fields).toMatchObject(fields);
  });

  it('is cut to fit, while the shown name stays whole', async () => {
    const { name, fields } = await person(`FN:${'a'.repeat(300)}`);
    expect([name.length, fields.fullName?.length]).toEqual([240, 300]);
  });
});

describe("a person's roles", () => {
  it('are named by label, the preferred one first, with a number for a second of one label', async () => {
    const ada = await person(
      'EMAIL;TYPE=WORK:a@example.org',
      'EMAIL;TYPE=X-work 2:b@example.org',
      'EMAIL;TYPE=work;PREF=1:c@example.org',
      'EMAIL:d@example.org',
    );
    expect(rolesOf(ada, 'email')).toEqual([
      { name: 'work', address: 'c@example.org' },
      { name: 'work 2', address: 'a@example.org' },
      { name: 'work 2 2', address: 'b@example.org' },
      { name: 'other', address: 'd@example.org' },
    ]);
  });

  it('put phones, faxes, the company and emails with the location of their label', async () => {
    const ada = await person(
      'TEL;TYPE=WORK:015 (1)',
      'TEL;TYPE=WORK,FAX:015-2',
      'TEL;TYPE=CELL,PREF:06 3',
      'EMAIL;TYPE=WORK:a@example.org',
      'EMAIL;TYPE=HOME:b@example.org',
      'ORG:Acme',
      'ADR;TYPE=WORK:;Floor 2;Kade 3;Delft;;0123;',
    );
    expect(rolesOf(ada, 'location')).toEqual([
      {
        name: 'work',
        organization: 'Acme',
        street: 'Kade 3\nFloor 2',
        city: 'Delft',
        postalCode: '0123',
        phones: ['015 (1)'],
        faxes: ['015-2'],
      },
      { name: 'mobile', phones: ['06 3'] },
    ]);
    expect(rolesOf(ada, 'email').map(({ location }) => location)).toEqual(['work', undefined]);
  });

  it('read a mailbox or a list where one address belongs', async () => {
    const ada = await person('EMAIL:Ada Q <a@example.org>', 'EMAIL:b@example.org, c@example.org');
    expect(rolesOf(ada, 'email')).toMatchObject([
      { address: 'a@example.org', phrase: 'Ada Q' },
      { address: 'b@example.org' },
      { address: 'c@example.org' },
    ]);
  });
});

describe('an odd value', () => {
  it.each([
    ['EMAIL:ask at the desk', 'email', 'ask at the desk', /not an email address/],
    [`UID:${'u'.repeat(600)}`, 'uid', 'u'.repeat(600), /512 characters/],
    ['TITLE:a\0b', 'title', 'ab', /NUL/],
    [`X-${'K'.repeat(300)}:v`, `x-${'k'.repeat(242)}`, 'v', /is cut/],
  ])('becomes an attribute, with a warning (%#)', async (line, key, value, warning) => {
    const readings = await read(card('FN:Ada', line));
    expect(attributesOf(people(readings)[0])).toEqual({ [key]: [value] });
    expect(warnings(readings)).toEqual([expect.stringMatching(warning)]);
  });

  it('in a country code stays with its location', async () => {
    const ada = await person('ADR;CC=zz:;;;Delft;;;', 'ADR;CC=nl:;;;Gouda;;;');
    expect(attributesOf(ada.roles[0])).toEqual({ countryCode: ['zz'] });
    expect(ada.roles[1]?.fields.countryCode).toBe('NL');
  });

  it('in a birthday is kept as typed, with a warning', async () => {
    const readings = await read(card('BDAY:4/5/1966'));
    expect(people(readings)[0]?.fields.dateOfBirth).toBe('4/5/1966');
    expect(warnings(readings)).toEqual([expect.stringContaining('ambiguous')]);
  });

  it('past the thousandth email becomes an attribute', async () => {
    const ada = await person(...Array.from({ length: 1001 }, (_, index) => `EMAIL:a${index}@example.org`));
    expect(ada.roles).toHaveLength(1000);
    expect(attributesOf(ada)).toEqual({ email: ['a1000@example.org'] });
  });
});
