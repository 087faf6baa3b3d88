import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { expect, test } from 'vitest';
import { examples } from '../../src/server/examples.js';
import { serve } from '../support/command.js';
import { listen } from '../support/http.js';
import { open } from '../support/stores.js';

function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath });
}

test('GraphiQL loads with no network, and each of its tabs returns data from the demo', async ({ onTestFinished }) => {
  const { url } = await serve(['--db', 'memory', '--demo']);
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  const outside = [];
  await page.route(
    (asked) => asked.origin !== new URL(url).origin,
    (route) => {
      outside.push(route.request().url());
      return route.abort();
    },
  );

  await page.goto(new URL('/', url).href);
  const tabs = page.locator('.graphiql-tab-button');
  await expect.poll(() => tabs.count(), { timeout: 60_000 }).toBe(examples.length);
  for (const [index, { query }] of examples.entries()) {
    const name = /^(?:query|mutation) (\w+)/m.exec(query)[1];
    await tabs.nth(index).click();
    await page.locator('.graphiql-query-editor', { hasText: name }).waitFor();
    const answered = page.waitForResponse((response) => response.request().postDataJSON()?.operationName === name);
    await page.locator('.graphiql-execute-button').click();
    expect(Object.keys(await (await answered).json()), name).toEqual(['data']);
    await page.locator('.graphiql-response', { hasText: '"data"' }).waitFor();
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
  }
  expect(outside).toEqual([]);
});

test('with tokens, GraphiQL says how to add one, and then runs with it', async ({ onTestFinished }) => {
  const api = await open('memory');
  const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  await page.goto(await listen(api));
  await page.locator('.graphiql-query-editor', { hasText: /rolebook\stoken\screate/ }).waitFor({ timeout: 60_000 });
  await page.locator('.graphiql-execute-button').click();
  await page.locator('.graphiql-response', { hasText: 'UNAUTHENTICATED' }).waitFor();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/token.png` });

  await page.locator('.graphiql-editor-tool .view-line', { hasText: 'TOKEN' }).click();
  for (const key of ['End', 'ArrowLeft', ...Array(5).fill('Backspace')]) await page.keyboard.press(key);
  await page.keyboard.insertText(token);
  await page.locator('.graphiql-execute-button').click();
  await page.locator('.graphiql-response', { hasText: '"totalCount"' }).waitFor();
});
