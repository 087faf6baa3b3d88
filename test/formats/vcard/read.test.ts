import { describe, expect, it } from 'vitest';
import { attributesOf, card, groups, names, people, person, read, rolesOf, warnings } from '../reading.js';
import { AGENT_EXPORT, DESKTOP_EXPORT, GROUP_EXPORT, PHONE_EXPORT } from '../samples.js';

describe('vCard properties', () => {
  it('fill the fields of a user', async () => {
    const [helene] = people(await read(DESKTOP_EXPORT));
    expect(helene).toMatchObject({ line: 1, key: '7d1c', name: 'Hélène Lefèvre', groups: ['Amis', 'Musique'] });
    expect(helene?.fields).toEqual({
      fullName: 'Hélène Lefèvre',
      firstName: 'Hélène',
      surname: 'Lefèvre',
      courtesy: 'Dr.',
      titles: 'PhD',
      dateOfBirth: '--02-03',
      description: 'Première ligne\nseconde, plus longue',
    });
    expect(attributesOf(helene)).toEqual({ url: ['https://example.org/'], department: ['Recherche'] });
  });

  it('give a field the preferred value, and keep the others', async () => {
    const ada = await person('LANG;PREF=2:en', 'LANG;PREF=1:nl', 'NICKNAME:Addy,Q', 'GENDER:F;she', 'NOTE:a', 'NOTE:b');
    expect(ada.fields).toMatchObject({ language: 'nl', nickname: 'Addy', gender: 'F', description: 'a\n\nb' });
    expect(attributesOf(ada)).toEqual({
      lang: ['en'],
      'lang;parameters': ['PREF=2'],
      nickname: ['Q'],
      'gender-identity': ['she'],
    });
  });

  it.each([
    ['BDAY;X-APPLE-OMIT-YEAR=1900:1900-04-05', '--04-05'],
    ['BDAY:16040405', '--04-05'],
    ['BDAY:--0405', '--0405'],
    ['BDAY;VALUE=date:1966-04-05', '1966-04-05'],
  ])('read %s', async (line, typed) => {
    expect((await person(line)).fields.dateOfBirth).toBe(typed);
  });

  it('read tel: and mailto: URIs', async () => {
    const ada = await person('TEL;VALUE=uri;TYPE="home,voice":tel:+31-15;ext=2', 'EMAIL:mailto:a%2Bb@example.org');
    expect(ada.roles.map(({ fields }) => fields)).toEqual([
      { address: 'a+b@example.org' },
      { phones: ['+31-15;ext=2'] },
    ]);
  });

  it('take labels from groups and custom types', async () => {
    const ada = await person(
      'item1.X-ABLabel:_$!<HomeFAX>!$_',
      'ITEM1.TEL:1',
      'item2.TEL;TYPE=CELL:2',
      'item2.X-ABLabel:Boat',
      'TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=43=61=66=C3=A9):3',
    );
    expect(rolesOf(ada, 'location')).toEqual([
      { name: 'home', faxes: ['1'] },
      { name: 'Boat', phones: ['2'] },
      { name: 'Café', phones: ['3'] },
    ]);
  });

  it('without a field keep their parameters, label and parts', async () => {
    const ada = await person(
      'PRODID:x',
      'REV:2020',
      'URL:https://example.org/a',
      'g.URL;TYPE=work;X-NOTE="a:b":https://example.org/b',
      'g.X-ABLabel:Blog',
      'X-PARTS:a\\;b;c',
    );
    expect(attributesOf(ada)).toEqual({
      url: ['https://example.org/a', 'https://example.org/b'],
      'url;parameters': ['', 'TYPE=work;X-NOTE="a:b";X-ABLABEL=Blog'],
      'x-parts': ['a\\;b;c'],
      'x-parts;parameters': ['X-STRUCTURED=true'],
    });
  });

  it('warn of an address whose parts may have shifted', async () => {
    const readings = await read(card('ADR:;;Kade 3;rear;Delft;;2611;NL'));
    expect(warnings(readings)).toEqual([expect.stringContaining('too many parts')]);
  });
});

describe('a vCard', () => {
  it('has the origin of its program, whatever the version', async () => {
    const files = [['PRODID:-//Acme//Cards 1.2//EN'], ['PRODID:-//Acme//Cards 10.34//EN'], []];
    const origins = await Promise.all(files.map(async (lines) => (await person(...lines)).origin));
    expect(origins).toEqual(['vcard -//Acme//Cards .//EN', 'vcard -//Acme//Cards .//EN', 'vcard']);
  });

  it('warns of a LABEL that spills into the address, and makes no post office box of it', async () => {
    const readings = await read(card('ADR;LABEL=Attn: Ada^nDelft:;;Kade 3;Delft;;;'));
    expect(warnings(readings)).toEqual([expect.stringContaining('colon in its LABEL')]);
    expect(people(readings)[0]?.roles[0]?.fields).toEqual({ street: 'Kade 3', city: 'Delft' });
  });

  it('takes folded text that looks like an agent for text', async () => {
    expect((await person('NOTE:a', ' AGENT:', ' BEGIN:VCARD')).fields.description).toBe('aAGENT:BEGIN:VCARD');
  });
});

describe('vCard 2.1', () => {
  it('reads soft breaks inside a letter, bare parameters and base64 blocks', async () => {
    const readings = await read(PHONE_EXPORT);
    expect(readings).toMatchObject([{ name: 'Zoë Müller', roles: [{ name: 'home' }, { name: 'mobile' }, {}] }]);
    expect(attributesOf(people(readings)[0])).toEqual({ photo: ['data:image/jpeg;base64,QUJDREVGR0hJ'] });
  });

  it.each([
    [['NOTE:two', ' words'], 'two words'],
    [[`NOTE:${'a'.repeat(70)}`, ' b'], `${'a'.repeat(70)}b`],
    [['NOTE:C:\\new\\; x'], 'C:\\new; x'],
    [['NOTE;QUOTED-PRINTABLE:a=0D=0A=', 'TEL:1 = 2='], 'a\nTEL:1 = 2'],
    [['NOTE;CHARSET=UTF-8;', ' QUOTED-PRINTABLE:=C3=', ' =A9'], 'é'],
    [['NOTE;ENCODING=BASE64:w6k='], 'é'],
  ])('reads the note in %j', async (lines, note) => {
    expect((await person('VERSION:2.1', ...lines)).fields.description).toBe(note);
  });

  it("keeps an agent's card apart from the person", async () => {
    const readings = await read(AGENT_EXPORT);
    expect(readings).toMatchObject([{ name: 'Ada', roles: [{ fields: { phones: ['1'] } }] }]);
    expect(attributesOf(people(readings)[0]).agent).toEqual(['BEGIN:VCARD\nVERSION:3.0\nFN:Bo\nTEL:2\nEND:VCARD']);
  });
});

describe('a group card', () => {
  it('lists members by the key of their card, or by address', async () => {
    const readings = await read(GROUP_EXPORT + card('UID:URN:UUID:7d1c'));
    expect(groups(readings)).toMatchObject([
      { name: 'Choir', members: [{ key: '7d1c' }, { address: 'zoe@example.org' }] },
    ]);
    expect(people(readings)[0]?.key).toBe('7d1c');
  });

  it("is read in Apple's spelling", async () => {
    const file = card('N:Crew', 'NOTE:Rowers', 'X-ADDRESSBOOKSERVER-KIND:group', 'X-ADDRESSBOOKSERVER-MEMBER:k1');
    expect(await read(file)).toMatchObject([{ name: 'Crew', description: 'Rowers', members: [{ key: 'k1' }] }]);
  });
});

describe('an untidy file', () => {
  const [ada, bo] = [card('FN:Ada', 'NOTE:a', ' b'), card('FN:Bo')];

  it.each([
    ['no END', ada.replace('END:VCARD\r\n', '') + bo, 1],
    ['no BEGIN', ada.replace('BEGIN:VCARD\r\n', '') + bo, 1],
    ['a cut in mid-line', ada.slice(0, 30) + bo, 1],
    ['a cut at the end', bo + ada.slice(0, 30), 5],
    ['a cut in its first line', `${bo}BEGIN:VC`, 5],
  ])('reports a card with %s, and reads the others', async (_, file, line) => {
    const readings = await read(file);
    expect(readings.filter(({ kind }) => kind !== 'person')).toMatchObject([{ kind: 'invalid', line }]);
    expect(names(readings)).toEqual(['Bo']);
  });

  it.each([
    ['joined without a line break', ada.trim() + bo],
    ['indented', (ada + bo).replace(/^(?=.)/gm, '    ')],
    ['in lower case', (ada + bo).replace(/^[A-Z]+:(?:VCARD)?/gm, (name) => name.toLowerCase())],
    ['given a blank after every line', (ada + bo).replaceAll('\r', ' \r')],
    ['double-spaced', (ada + bo).replaceAll('\r\n', '\r\n\r\n')],
    ['padded', `\r\n${ada}${bo}\x1a\0\0`],
  ])('is read when %s', async (_, file) => {
    expect(await read(file)).toMatchObject([{ name: 'Ada', fields: { description: 'ab' } }, { name: 'Bo' }]);
  });

  it('warns of text between cards', async () => {
    expect((await read(`My contacts\n${bo}`))[0]).toMatchObject({ kind: 'warning', line: 1 });
  });

  it('keeps lines that are no property, with a warning', async () => {
    const readings = await read(card('NOTE:see', 'https://example.org', 'EMAIL:a@example.org', 'and more'));
    expect(people(readings)[0]?.fields.description).toBe('see\nhttps://example.org');
    expect(attributesOf(people(readings)[0])).toEqual({ 'x-unreadable': ['and more'] });
    expect(warnings(readings)).toHaveLength(2);
  });
});

describe('a card as programs bend it', () => {
  it.each(['PHOTO;JPEG;B:/9j/4AAQ', 'PHOTO;B;JPEG:\r\n/9j/\r\n4AAQ\r\n', 'PHOTO;TYPE=JPEG:/9j/\r\n 4AAQ'])(
    'has the photo in %j',
    async (line) => {
      expect(attributesOf(await person('VERSION:2.1', 'FN:Ada', line))).toEqual({
        photo: ['data:image/jpeg;base64,/9j/4AAQ'],
      });
    },
  );

  it.each(['TYPE=PREF\\,WORK', 'TYPE="work\\,pref"', 'TYPE=WORK\\;PREF', 'INTERNET,PREF,WORK'])(
    'is preferred and work with %s',
    async (types) => {
      const ada = await person('EMAIL:a@example.org', `EMAIL;${types}:b@example.org`);
      expect(ada.roles[0]).toEqual({
        type: 'email',
        name: 'work',
        fields: { address: 'b@example.org' },
        attributes: [],
      });
    },
  );

  it.each([
    [['LABEL;TYPE=HOME:Kade 3\\nDelft'], [['home', 'Kade 3\nDelft']]],
    [['LABEL;HOME;ENCODING=QUOTED-PRINTABLE:Kade 3=0D=0ADelft', 'ADR;HOME:;;;;;;'], [['home', 'Kade 3\nDelft']]],
    [['ADR;TYPE=home;LABEL="Kade 3\\nDelft":;;;;;;'], [['home', 'Kade 3\nDelft']]],
    [['LABEL;TYPE=HOME:Kade 3\\nDelft', 'ADR:;;Kade 3;Delft;;;'], [['other', 'Kade 3']]],
    [
      ['LABEL;TYPE=HOME:Kade 3', 'ADR;TYPE=WORK:;;Dam 1;;;;'],
      [
        ['work', 'Dam 1'],
        ['home', 'Kade 3'],
      ],
    ],
  ])('has each address in %j once', async (lines, places) => {
    expect(rolesOf(await person(...lines), 'location').map(({ name, street }) => [name, street])).toEqual(places);
  });

  it.each([
    [['X-MANAGER:Bo Lund'], 'Bo Lund'],
    [['X-MS-MANAGER:Bo Lund'], 'Bo Lund'],
    [['item1.X-ABRELATEDNAMES:Bo Lund', 'item1.X-ABLabel:_$!<Manager>!$_'], 'Bo Lund'],
    [['X-ANDROID-CUSTOM:vnd.android.cursor.item/relation;Bo Lund;7;;'], 'Bo Lund'],
    [['RELATED;TYPE=manager:urn:uuid:7'], '7'],
    [['RELATED;TYPE=spouse:urn:uuid:7'], undefined],
  ])('names its manager in %j', async (lines, manager) => {
    expect((await person(...lines)).manager).toBe(manager);
  });
});
