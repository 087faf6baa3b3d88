import { expect, test, vi } from 'vitest';
import { at } from '../support/client.js';
import { GIF, IMAGES, PNG } from '../support/images.js';
import { onEveryRepository } from '../support/stores.js';

const SET_PHOTO = `mutation ($input: SetPhotoInput!) {
  setPhoto(input: $input) { transaction role { version ... on User { photoUrl } } }
}`;
const withPhoto = (name, ...values) => ({ createUser: { name, attributes: [{ key: 'photo', values }] } });

onEveryRepository((openWith) => {
  async function open(steps = [{ createUser: { name: 'ada' } }]) {
    const api = await openWith(steps);
    const setPhoto = async (base64, more) =>
      (await api.ask(SET_PHOTO, { input: { user: at('users/ada'), base64, ...more } })).setPhoto;
    const urls = async () =>
      (await api.ask('{ users(first: 1000) { nodes { photoUrl } } }')).users.nodes.map(({ photoUrl }) => photoUrl);
    const get = (url, init) => api.fetch(new URL(url, 'http://localhost').href, init);
    return { ...api, setPhoto, urls, get, statusOf: async (url) => (await get(url)).status };
  }

  test('each kind of image is served with its own type, to a browser without credentials', async () => {
    const api = await open();
    const urls = [];
    for (const [type, bytes] of Object.entries(IMAGES)) {
      const { photoUrl } = (await api.setPhoto(bytes.toString('base64'))).role;
      const response = await api.get(photoUrl, { headers: { accept: 'text/html,image/*' } });
      expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-type': type,
        'x-content-type-options': 'nosniff',
        'cache-control': 'private, max-age=86400',
      });
      urls.push(photoUrl);
    }
    await api.directory.tokens.create({ name: 'app', scope: 'read' });
    expect(await Promise.all(urls.map(api.statusOf))).toEqual([404, 404, 404, 200]);
    const { headers } = await api.get(urls[3], { method: 'HEAD' });
    expect(headers.get('content-length')).toBe(String(IMAGES['image/gif'].length));
    const unchanged = await api.get(urls[3], { headers: { 'if-none-match': headers.get('etag') } });
    expect(unchanged.status).toBe(304);
  });

  test('a URL lasts through other changes, and ends with the photo or the person', async () => {
    const api = await open();
    const url = (await api.setPhoto(PNG)).role.photoUrl;
    await api.updateRole({ role: at('users/ada'), set: { user: { surname: 'Quill', jobTitle: 'Director' } } });
    await api.addRole({ to: at('users/ada'), collection: 'email', role: { email: { address: 'ada@example.org' } } });
    expect(await api.urls()).toEqual([url]);

    const removal = await api.setPhoto(undefined);
    expect([removal.role.photoUrl, await api.statusOf(url)]).toEqual([null, 404]);
    await api.directory.undo(removal.transaction);
    expect([await api.urls(), await api.statusOf(url)]).toEqual([[url], 200]);

    const { transaction } = await api.directory.run('removeRole', { collection: at('users'), name: 'ada' });
    expect(await api.statusOf(url)).toBe(404);
    await api.directory.undo(transaction);
    expect(await api.statusOf(url)).toBe(200);
    await api.directory.eraseUser(at('users/ada'));
    expect(await api.statusOf(url)).toBe(404);
    expect(await api.export('BACKUP')).not.toContain(PNG);
  });

  test("a token opens only its own user's photo, also when two have the same", async () => {
    const api = await open([withPhoto('ada', PNG), withPhoto('bo', PNG)]);
    const [[ada, signature], [bo]] = (await api.urls()).map((url) => url.split(/\.(?=[\w-]+$)/));
    const wrong = [
      `${bo}.${signature}`,
      ada,
      `${ada}.`,
      `${ada}.${signature}x`,
      '/graphql?photo=',
      '/graphql?photo=%00',
    ];
    expect(await Promise.all(wrong.map(api.statusOf))).toEqual(wrong.map(() => 404));
    expect(await api.statusOf(`${ada}.${signature}&size=2`)).toBe(200);
  });

  test('setPhoto refuses what is no image, and changes nothing', async () => {
    const api = await open();
    await api.setPhoto(`data:image/jpeg;base64,${PNG.replace(/.{8}/g, '$&\r\n')}`);
    const before = await api.export('BACKUP');
    expect(before).toContain(`data:image/png;base64,${PNG}`);
    const svg = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>').toString('base64');
    for (const base64 of [svg, `data:image/png;base64,${svg}`, '', `${PNG}!`, 'https://example.org/ada.png'])
      await expect(api.setPhoto(base64)).rejects.toMatchObject({ code: 'BAD_USER_INPUT', field: 'base64' });
    await expect(api.setPhoto(GIF, { ifVersion: 1 })).rejects.toMatchObject({ code: 'VERSION_CONFLICT' });
    await expect(api.setPhoto(GIF, { user: at('users') })).rejects.toMatchObject({ code: 'WRONG_ROLE_TYPE' });
    await expect(api.setPhoto(GIF, { user: at('users/bo') })).rejects.toMatchObject({ code: 'NOT_FOUND' });
    const reader = api.opened.as({ scope: 'read' });
    await expect(reader.setPhoto({ user: at('users/ada') })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(await api.export('BACKUP')).toBe(before);
  });

  test('a photo may have 5 MiB, and not a byte more', async () => {
    const api = await open();
    const ofSize = (size) => Buffer.concat([IMAGES['image/png']], size).toString('base64');
    const user = at('users/ada');
    await expect(api.directory.setPhoto({ user, base64: ofSize(5 * 2 ** 20 + 1) })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
    await api.directory.setPhoto({ user, base64: ofSize(5 * 2 ** 20) });
    expect((await (await api.get((await api.urls())[0])).arrayBuffer()).byteLength).toBe(5 * 2 ** 20);
  });

  test('the attribute keeps any value, and only an image or an http(s) URL is shown', async () => {
    const cases = [
      ['https://example.org/ada.png?size=2', 'https://example.org/ada.png?size=2'],
      [' HTTP://example.org/"a b"><.png', 'http://example.org/%22a%20b%22%3E%3C.png'],
      ...[
        'javascript:alert(1)',
        'file:///ada.png',
        '//example.org/ada.png',
        'ftp://example.org/a',
        'https://',
        'ada.png',
      ].map((value) => [value, null]),
      ['data:image/svg+xml;base64,PHN2Zy8+', null],
      [`data:image/png;base64,${PNG}<`, null],
      [`data:application/octet-stream;base64,${PNG}`, expect.stringContaining('/graphql?photo=')],
    ];
    const api = await open(cases.map(([value], index) => withPhoto(`user${index}`, value, GIF)));
    expect(await api.urls()).toEqual(cases.map(([, url]) => url));
    const { users } = await api.ask('{ users { nodes { attribute(key: "photo") } } }');
    expect(users.nodes).toEqual(cases.map(([value]) => ({ attribute: [value, GIF] })));
  });

  test('photos come in from files, go out to them, and survive a backup', async () => {
    const api = await open([]);
    await api.importFile(`BEGIN:VCARD\nVERSION:3.0\nFN:ada\nPHOTO;ENCODING=b;TYPE=JPEG:${PNG}\nEND:VCARD\n`);
    await api.importFile(`BEGIN:VCARD\nVERSION:4.0\nFN:bo\nPHOTO:data:image/png;base64\\,${PNG}\nEND:VCARD\n`);
    await api.importFile(`dn: uid=cy,dc=example,dc=org\nobjectClass: inetOrgPerson\nuid: cy\njpegPhoto:: ${PNG}\n`);
    const typesIn = async ({ urls, get }) =>
      Promise.all((await urls()).map(async (url) => (await get(url)).headers.get('content-type')));
    expect(await typesIn(api)).toEqual(['image/png', 'image/png', 'image/png']);
    await api.setPhoto(GIF);
    for (const format of ['VCARD', 'BACKUP']) {
      const copy = await open([]);
      await copy.importFile(await api.export(format));
      expect(await typesIn(copy)).toEqual(['image/gif', 'image/png', 'image/png']);
    }
  });

  test('a page of 1,000 people with photoUrl reads no photo', async () => {
    const api = await open([]);
    const card = (_, index) => `BEGIN:VCARD\nVERSION:3.0\nFN:User ${index}\nPHOTO;ENCODING=b:${PNG}\nEND:VCARD\n`;
    await api.importFile(Array.from({ length: 1000 }, card).join(''));
    const attributes = vi.spyOn(api.repository, 'attributes');
    const urls = await api.urls();
    expect(new Set(urls).size).toBe(1000);
    expect(attributes).not.toHaveBeenCalled();
    expect(await api.statusOf(urls[999])).toBe(200);
    expect(attributes).toHaveBeenCalledOnce();
  });
});
