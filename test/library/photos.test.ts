import { describe, expect, onTestFinished, test } from 'vitest';
import { openDirectory } from '../../src/index.js';
import { at } from '../support/client.js';
import { exchange, JSON_POST } from '../support/http.js';
import { IMAGES, PNG } from '../support/images.js';
import { openWithAda } from '../support/library.js';
import { newStore, STORES } from '../support/stores.js';
import { HOSTS, mount } from './hosts.js';

const QUERY = '{ user(name: "ada") { photoUrl } }';
const photo = { user: at('users/ada'), base64: PNG };

describe.each(STORES.filter((store) => store !== 'memory'))('%s', (store) => {
  test('a URL is the same on every server of a store, and after a restart', async () => {
    const options = { db: newStore(store), publicUrl: 'https://people.example.org/api' };
    const first = await openWithAda(store, options);
    const { photoUrl } = (await first.setPhoto(photo)).role;
    expect(photoUrl).toMatch(/^https:\/\/people\.example\.org\/api\?photo=/);
    await first.close();
    const second = await openDirectory(options);
    onTestFinished(() => second.close());
    expect((await second.getUser('ada')).photoUrl).toBe(photoUrl);
    expect(await second.getPhoto(photo.user)).toEqual({ mediaType: 'image/png', bytes: IMAGES['image/png'] });
    expect((await second.setPhoto({ user: photo.user })).role).not.toHaveProperty('photoUrl');
    expect(await second.getPhoto(photo.user)).toBeUndefined();
  });
});

test('a publicUrl to which no query can be added is refused', async () => {
  for (const publicUrl of ['/graphql', 'people.example.org', 'https://example.org/?a=b', 'ftp://example.org'])
    await expect(openDirectory({ db: 'memory', publicUrl })).rejects.toThrow('Cannot use publicUrl');
});

test.each(Object.keys(HOSTS))('a photo is served at the path where %s mounts the handler', async (host) => {
  const { directory, url, as } = await mount(host);
  await directory.setPhoto(photo);
  // The fast lane answers the later ones.
  const urls = new Set();
  for (let turn = 0; turn < 4; turn++) urls.add((await as('boss').ask(QUERY)).user.photoUrl);
  const [photoUrl, ...others] = urls;
  expect([photoUrl.split('?')[0], others]).toEqual([url, []]);
  expect(Buffer.from(await (await fetch(photoUrl)).arrayBuffer())).toEqual(IMAGES['image/png']);
});

test('behind a proxy, the URL is the one that the client used', async () => {
  const { directory, url } = await mount('node:http', { allowedHosts: 'any' });
  await directory.setPhoto(photo);
  async function startOf(sent) {
    const headers = { ...JSON_POST, authorization: 'Bearer boss', host: 'example.org', ...sent };
    const { body } = await exchange(url, { method: 'POST', headers, body: JSON.stringify({ query: QUERY }) });
    return JSON.parse(body).data.user.photoUrl.split('?')[0];
  }
  expect(await startOf({})).toBe('http://example.org/api/people');
  expect(await startOf({ origin: 'https://example.org' })).toBe('https://example.org/api/people');
  const rewritten = {
    'x-forwarded-proto': 'https, http',
    'x-forwarded-host': 'a.example.org:8443',
    'x-forwarded-prefix': '/hr/',
  };
  expect(await startOf(rewritten)).toBe('https://a.example.org:8443/hr/api/people');
  expect(await startOf({ forwarded: 'for=192.0.2.1;proto=https;host="b.example.org"' })).toBe(
    'https://b.example.org/api/people',
  );
  expect(await startOf({ 'x-forwarded-proto': 'javascript' })).toBe('http://example.org/api/people');
  expect(await startOf({ 'x-forwarded-host': 'no host' })).toBe('/graphql');
});
