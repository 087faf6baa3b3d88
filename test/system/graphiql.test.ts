import { expect, test } from 'vitest';
import { examples } from '../../src/http/graphiql-examples.js';
import { browse, screenshot } from '../support/browser.js';
import { serve } from '../support/command.js';
import { listen } from '../support/http.js';
import { open } from '../support/stores.js';

/** GraphiQL learns a tab's operation a moment after it shows the text, so a click may come too soon. */
async function execute(page, name) {
  const isOurs = (request) => request.postDataJSON()?.operationName === name;
  for (let tries = 0; tries < 10; tries++) {
    const sent = page.waitForRequest(isOurs).catch(() => undefined);
    await page.locator('.graphiql-execute-button').click();
    const request = await Promise.race([sent, page.waitForTimeout(5000).catch(() => undefined)]);
    if (request) return (await request.response()).json();
  }
  throw new Error(`GraphiQL did not send ${name}.`);
}

test('GraphiQL loads with no network, each of its tabs returns data from the demo, and it shows the docs', async () => {
  const { url } = await serve(['--db', 'memory', '--demo']);
  const page = await (await browse(new URL('/', url).href))();
  const tabs = page.locator('.graphiql-tab-button');
  await expect.poll(() => tabs.count(), { timeout: 60_000 }).toBe(examples.length);
  for (const [index, { query }] of examples.entries()) {
    const name = /^(?:query|mutation) (\w+)/m.exec(query)[1];
    await tabs.nth(index).click();
    await page.locator('.graphiql-query-editor', { hasText: name }).waitFor();
    expect(Object.keys(await execute(page, name)), name).toEqual(['data']);
    await page.locator('.graphiql-response', { hasText: '"data"' }).waitFor();
    await screenshot(page, name);
  }

  await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
  const docs = page.locator('.graphiql-doc-explorer');
  await docs.getByRole('link', { name: 'Query', exact: true }).click();
  await docs.getByText('A user by name. Null if there is none.').waitFor();
  await screenshot(page, 'Docs');
});

test('with tokens, GraphiQL says how to add one, and then runs every tab and the docs with it, also after a quick reload', async () => {
  const api = await open('memory');
  const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
  const page = await (await browse(await listen(api)))();
  await page.locator('.graphiql-query-editor', { hasText: /rolebook\stoken\screate/ }).waitFor({ timeout: 60_000 });
  await page.locator('.graphiql-execute-button').click();
  await page.locator('.graphiql-response', { hasText: 'UNAUTHENTICATED' }).waitFor();
  await screenshot(page, 'token');

  await page.getByLabel('Token').fill(`Bearer ${token}`);
  await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
  await page.locator('.graphiql-doc-explorer').getByRole('link', { name: 'Query', exact: true }).waitFor();
  const [first, second] = examples.map(({ query }) => /^query (\w+)/m.exec(query)?.[1]);
  expect(Object.keys(await execute(page, first))).toEqual(['data']);
  await screenshot(page, 'token-given');

  // What a reload finds when GraphiQL has stored its tabs, and not yet the open tab's text.
  await page.waitForFunction(() => localStorage.getItem('graphiql:tabState'));
  await page.evaluate(() => localStorage.removeItem('graphiql:query'));
  await page.goto(page.url().split('?')[0]);
  await page.locator('.graphiql-query-editor', { hasText: first }).waitFor();
  const tabs = page.locator('.graphiql-tab-button');
  expect(await tabs.count()).toBe(examples.length);
  await tabs.nth(1).click();
  expect(Object.keys(await execute(page, second))).toEqual(['data']);

  await page.locator('.graphiql-tab-add').click();
  await page.locator('.graphiql-query-editor', { hasText: second }).waitFor({ state: 'detached' });
  await page.locator('.graphiql-execute-button').click();
  const response = page.locator('.graphiql-response', { hasText: /Syntax\sError/ });
  expect(await response.innerText()).not.toMatch(/\bat\s.*http/s);
});
