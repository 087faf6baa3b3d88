import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, expect, onTestFinished } from 'vitest';
import { demoSteps } from '../../src/cli/serve/demo.js';
import { launchChromium, screenshot } from './browser.js';
import { listen } from './http.js';
import { open } from './stores.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
export const DESKTOP = { width: 1280, height: 760 };
export const PHONE = { width: 360, height: 740 };

/** A server in this process, with the app and the demo's people. */
export async function serveApp({ steps = demoSteps(), server, ...settings } = {}) {
  const api = await open('memory', { ...settings, server: { app: {}, ...server } });
  await api.directory.apply(steps);
  const idOf = async (...path) => (await api.directory.items.at({ path })).id;
  return { ...api, idOf, url: new URL('/app/', await listen(api)).href };
}

/** Gives a function that opens a page in the file's one browser. The test fails if a page throws, or breaks its CSP. */
export function appBrowser() {
  let launching = null;
  afterAll(async () => (await launching)?.close());
  return async function visit(url, options) {
    launching ??= launchChromium();
    const context = await (await launching).newContext({ viewport: DESKTOP, ...options });
    const faults = [];
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    context.setDefaultTimeout(20_000);
    context.on('weberror', (fault) => faults.push(fault.error()));
    context.on(
      'console',
      (message) => /Content.Security.Policy|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    const page = await context.newPage();
    await page.goto(url);
    return actionsOn(page);
  };
}

const startingWith = (text) => new RegExp(`^${text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}`);

/** The page, with a person's words for what they do on it. */
function actionsOn(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (label, within = page) => within.getByLabel(label, { exact: true });
  return Object.assign(page, {
    button,
    field,
    press: (name) => button(name).click(),
    // By the start of its name, or "design" would also find a designer in the list of people.
    follow: (name) =>
      page
        .getByRole('link', { name: startingWith(name) })
        .first()
        .click(),
    region: (name) => page.getByRole('region', { name, exact: true }),
    group: (name) => page.getByRole('group', { name, exact: true }),
    sees: (text, within = page) => within.getByText(text).filter({ visible: true }).first().waitFor(),
    seesTitle: (name) => page.getByRole('heading', { level: 1, name, exact: true }).waitFor(),
    async pick(label, typed) {
      await field(label).fill(typed);
      await page
        .getByRole('list', { name: `Matches for ${label}` })
        .getByRole('button', { name: typed })
        .first()
        .click();
    },
    async signIn(token) {
      await field('Token').fill(token);
      await button('Sign in with a token').click();
    },
    upload: (name, content) =>
      page.locator('input[type=file]').setInputFiles({ name, mimeType: '', buffer: Buffer.from(content) }),
  });
}

/** Keeps each mutation waiting, as a slow network does, until `release` lets it through or `cut` drops it. */
export async function holdWrites(page) {
  let decide = null;
  const decision = new Promise((resolve) => (decide = resolve));
  await page.route('**/graphql', async (route) => {
    if (!/"query":"[\s\\n]*mutation/.test(route.request().postData() ?? '')) return route.continue();
    return (await decision) === 'cut' ? route.abort() : route.continue();
  });
  return { release: () => decide('release'), cut: () => decide('cut') };
}

/** What is wrong with the screen, by axe and by its measures, in light and dark and at both widths. */
export async function inspect(page, name) {
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  const faults = [];
  for (const [size, viewport] of Object.entries({ phone: PHONE, desktop: DESKTOP })) {
    await page.setViewportSize(viewport);
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      await screenshot(page, `${name}-${size}-${colorScheme}`);
      // Only contrast depends on the colours.
      const options = {
        resultTypes: ['violations'],
        preload: false,
        ...(colorScheme === 'dark' && { runOnly: ['color-contrast', 'link-in-text-block'] }),
      };
      const { violations } = await page.evaluate((chosen) => axe.run(chosen), options);
      faults.push(
        ...violations.map(({ id, nodes }) => `${size}, ${colorScheme}: ${id} at ${nodes[0].html.slice(0, 120)}`),
      );
    }
    faults.push(...(await page.evaluate(outOfReach, size === 'phone' ? 44 : 24)).map((fault) => `${size}: ${fault}`));
  }
  expect.soft(faults, name).toEqual([]);
}

function outOfReach(smallest) {
  const buttons = [...document.querySelectorAll('button, .button, select')].filter((each) => each.checkVisibility());
  const faults = buttons.flatMap((each) => {
    const { width, height, left, right } = each.getBoundingClientRect();
    return Math.min(width, height) < smallest - 0.5 || left < 0 || right > innerWidth
      ? each.outerHTML.slice(0, 120)
      : [];
  });
  const isWide = [document.documentElement, ...document.querySelectorAll('.pane, dialog')].some(
    (each) => each.scrollWidth > each.clientWidth + 1,
  );
  return isWide ? [...faults, 'it scrolls sideways'] : faults;
}
