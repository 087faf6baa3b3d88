import { once } from 'node:events';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { browse, screenshot } from '../support/browser.js';
import { at, clientOf } from '../support/client.js';
import { serve } from '../support/command.js';
import { postWith, startExample } from '../support/example.js';
import { open } from '../support/stores.js';

const soon = (read) => expect.poll(read, { timeout: 60_000 });
const listed = (page) => page.locator('.people strong').allTextContents();
const button = (page, name) => page.getByRole('button', { name, exact: true });
const field = (page, name) => page.getByRole('dialog').getByRole('textbox', { name, exact: true });
const shown = (page, text) => page.getByText(text).first().waitFor();
const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

async function choose(page, typed, fullName) {
  await page.getByRole('searchbox').fill(typed);
  await soon(() => listed(page)).toEqual([fullName]);
  await page.getByRole('link', { name: fullName }).click();
  await page.getByRole('heading', { name: fullName }).waitFor();
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

// These share one demo, and each changes other people in it.
describe('on the demo', () => {
  const book = {};
  const api = {};
  beforeAll(async () => {
    Object.assign(book, await startExample('address-book', ['--port', '0']));
    Object.assign(api, clientOf(fetch, `${book.url}graphql`));
    return book.stop;
  });

  test('it searches as you type, also within a group, and edits, renames, adds, removes and undoes', async () => {
    const page = await (await browse(book.url))();
    await page.getByRole('link', { name: 'Ada Example' }).click();
    await shown(page, 'build.example.org');
    await screenshot(page, 'address-book');

    await page.getByRole('navigation').getByRole('link', { name: 'engineering' }).click();
    await shown(page, '16 people');
    await page.getByRole('searchbox').pressSequentially('amsterdam es');
    await soon(() => listed(page)).toEqual(['Aino Esimerkki']);

    await choose(page, 'ada', 'Ada Example');
    await button(page, 'Edit email work').click();
    expect(await field(page, 'Shown as').inputValue()).toBe('');
    expect(await field(page, 'Shown as').getAttribute('placeholder')).toBe('Ada Example');
    await field(page, 'Label').fill('office');
    await field(page, 'Address').fill('a.example@example.org');
    await screenshot(page, 'address-book-form');
    await button(page, 'Save').click();
    await button(page, 'Edit email office').waitFor();
    const given = '{ user(name: "ada") { emails { name explicit address } } }';
    expect((await api.ask(given)).user.emails[0]).toEqual({
      name: 'office',
      explicit: ['address'],
      address: 'a.example@example.org',
    });
    await button(page, 'Undo').click();
    await button(page, 'Edit email work').waitFor();
    expect((await api.ask(given)).user.emails[0].address).toBe('ada@example.org');

    await button(page, 'Add location').click();
    await field(page, 'Label').fill('home');
    await field(page, 'Phones').fill('555-0190\n555-0191');
    await button(page, 'Save').click();
    await page.getByRole('alert').getByText('already').waitFor();
    await field(page, 'Label').fill('cottage');
    await button(page, 'Save').click();
    await shown(page, '555-0190 555-0191');
    await button(page, 'Edit location cottage').click();
    await button(page, 'Remove').click();
    await button(page, 'Edit location cottage').waitFor({ state: 'detached' });

    await page.getByRole('combobox').selectOption({ label: 'design' });
    await button(page, 'Add').click();
    await button(page, 'Remove from design').waitFor();
    await button(page, 'Remove from platform').click();
    await soon(() => api.memberOf('users/ada')).toEqual(['design']);
  });

  test('it makes a group, and a person in it, and removes the person again', async () => {
    const page = await (await browse(book.url))();
    await page.getByLabel('New group').fill('choir');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'choir' }).click();
    await shown(page, 'Nobody found');
    await button(page, 'New person').click();
    await field(page, 'User name').fill('grace');
    await field(page, 'Surname').fill('Specimen');
    await button(page, 'Save').click();
    await page.getByRole('heading', { name: 'Grace Specimen' }).waitFor();
    await soon(() => listed(page)).toEqual(['Grace Specimen']);
    await button(page, 'Edit person').click();
    await button(page, 'Remove').click();
    await shown(page, 'This person is no longer here.');
    expect(await api.item('users/grace')).toBeNull();
  });

  test('it imports a dropped file, scrolls through all of it, shows HTML as text, and undoes the import', async () => {
    const page = await (await browse(book.url))();
    const html = '<img src=x onerror=alert(1)><b>Zz</b>';
    const names = [...Array.from({ length: 80 }, (_, index) => `Guest ${100 + index}`), html];
    await page.getByRole('searchbox').fill('visitors');
    await shown(page, 'Nobody found');
    await drop(page, 'notes.vcf', 'BEGIN:VCARD\nFN:Cut short\n');
    await page.locator('.notice[data-failed]').waitFor();
    await drop(
      page,
      'guests.vcf',
      names.map((name) => `BEGIN:VCARD\nVERSION:4.0\nFN:${name}\nORG:Visitors\nEND:VCARD\n`).join(''),
    );
    await shown(page, 'Imported guests.vcf: 81 new');
    await shown(page, '81 people');
    expect(await listed(page)).toHaveLength(25);
    await screenshot(page, 'address-book-import');
    await soon(async () => {
      await page.locator('.people ul').evaluate((list) => list.scrollTo(0, list.scrollHeight));
      return (await listed(page)).sort();
    }).toEqual(names.sort());

    await page.getByRole('link', { name: html }).click();
    await page.getByRole('heading', { name: html }).waitFor();
    expect(await page.locator('img, b').count()).toBe(0);
    await button(page, 'Undo').click();
    await shown(page, 'Nobody found');
    await shown(page, 'This person is no longer here.');
  });

  test("it shows another tab's change, and says so when that conflicts with an open form", async () => {
    const newTab = await browse(book.url);
    const [mine, theirs] = [await newTab(), await newTab()];
    for (const page of [mine, theirs]) {
      await choose(page, 'bo sample', 'Bo Sample');
      await button(page, 'Edit person').click();
    }
    await field(mine, 'Prefix').fill('de');
    await field(theirs, 'First name').fill('Bobby');
    await button(theirs, 'Save').click();
    await soon(() => listed(mine)).toEqual(['Bobby Sample']);

    await button(mine, 'Save').click();
    await mine.getByRole('alert').getByText('Someone else changed this person').waitFor();
    await screenshot(mine, 'address-book-conflict');
    expect((await api.ask('{ user(name: "bo") { prefix } }')).user.prefix).toBeNull();
    await button(mine, 'Save anyway').click();
    await theirs.getByRole('heading', { name: 'Bobby de Sample' }).waitFor();
  });

  test('it works by keyboard alone, at the width of a phone', async () => {
    const page = await (await browse(book.url, { viewport: { width: 360, height: 720 } }))();
    const { keyboard } = page;
    const fits = () =>
      page.evaluate(() =>
        [...document.querySelectorAll('html, main, dialog')].every((box) => box.scrollWidth <= box.clientWidth),
      );
    await shown(page, '30 people');
    await screenshot(page, 'address-book-phone-list');
    expect(await fits()).toBe(true);
    await keyboard.press('/');
    await keyboard.type('anne');
    await soon(() => listed(page)).toHaveLength(1);
    await keyboard.press('ArrowDown');
    await keyboard.press('Enter');
    await soon(() => focused(page)).toBe('Anne-Marie Theodora van het Voorbeeld');
    await screenshot(page, 'address-book-phone-person');

    await keyboard.press('Tab');
    await keyboard.press('Enter');
    await field(page, 'Surname').waitFor();
    await keyboard.press('Tab');
    await keyboard.type('Annie');
    await screenshot(page, 'address-book-phone-form');
    expect(await fits()).toBe(true);
    await keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Annie van het Voorbeeld' }).waitFor();
    expect(await focused(page)).toBe('Edit person');
    await keyboard.press('Control+z');
    await page.getByRole('heading', { name: 'Anne-Marie' }).waitFor();

    await keyboard.press('Escape');
    await soon(() => focused(page)).toContain('anne-marie@example.org');
  });

  test('a person’s heading takes the focus once, so that a quick Tab is not undone', async () => {
    const page = await (await browse(book.url))();
    await page.evaluate(() =>
      addEventListener('focusin', ({ target }) => {
        if (target.tagName !== 'H1') return;
        window.headingFocuses = (window.headingFocuses ?? 0) + 1;
        queueMicrotask(() => document.querySelector('[aria-label="Edit person"]').focus());
      }),
    );
    await page.locator('.people a').first().click();
    await soon(() => focused(page)).toBe('Edit person');
    await page.keyboard.press('Enter');
    await field(page, 'Surname').waitFor();
    expect(await page.evaluate(() => window.headingFocuses)).toBe(1);
  });

  test('its proxy lets no other site in', async () => {
    const url = `${book.url}graphql`;
    const { origin, port } = new URL(url);
    expect((await postWith(url, { origin })).statusCode).toBe(200);
    expect((await postWith(url, { host: `example.com:${port}` })).statusCode).toBe(403);
    expect((await postWith(url, { 'content-type': 'text/plain' })).statusCode).toBe(415);
    for (const other of ['https://example.com', 'http://localhost:1']) {
      const preflight = await fetch(url, {
        method: 'OPTIONS',
        headers: { origin: other, 'access-control-request-method': 'POST' },
      });
      expect(preflight.headers.get('access-control-allow-origin')).toBeNull();
      const socket = new WebSocket(url.replace('http', 'ws'), 'graphql-transport-ws', { origin: other });
      await expect(once(socket, 'open')).rejects.toThrow('403');
    }
  });
});

test('against a guarded server it asks for a token, offers a reader no edits, and follows changes across a restart', async () => {
  const owner = await open('sqlite');
  await owner.directory.apply([{ createUser: { name: 'ada', surname: 'Example' } }]);
  const token = await owner.directory.tokens.create({ name: 'reader', scope: 'read' });
  const server = await serve(['--db', owner.db]);
  const guarded = await startExample('address-book', ['--port', '0'], { ROLEBOOK_URL: server.url });
  onTestFinished(guarded.stop);
  const page = await (await browse(guarded.url))();
  await page.getByLabel('Token').fill('wrong');
  await button(page, 'Sign in').click();
  await shown(page, 'That token is wrong');
  await screenshot(page, 'address-book-sign-in');
  await page.getByLabel('Token').fill(token);
  await button(page, 'Sign in').click();
  await choose(page, 'ada', 'Ada Example');
  expect(await page.getByRole('button').count()).toBe(0);
  await owner.directory.run('updateRole', { role: at('users/ada'), set: { user: { surname: 'Sample' } } });
  await page.getByRole('heading', { name: 'Ada Sample' }).waitFor();
  await soon(() => listed(page)).toEqual(['Ada Sample']);

  await server.stop();
  await shown(page, 'Cannot reach the server.');
  expect(await listed(page)).toEqual(['Ada Sample']);
  await owner.directory.run('updateRole', { role: at('users/ada'), set: { user: { surname: 'Specimen' } } });
  await serve(['--db', owner.db, '--port', new URL(server.url).port]);
  await page.getByRole('heading', { name: 'Ada Specimen' }).waitFor();
  await owner.directory.tokens.revoke('reader');
  await shown(page, 'That token is wrong, expired or revoked.');
});
