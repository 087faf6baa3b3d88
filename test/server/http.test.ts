import { auditServer } from 'graphql-http';
import { expect, test, vi } from 'vitest';
import { demoSteps } from '../../src/cli/serve/demo.js';
import { examples } from '../../src/http/graphiql-examples.js';
import { serve } from '../support/command.js';
import { onEveryStore, open } from '../support/stores.js';

const URL = 'http://localhost/graphql';
const mutation = 'mutation { createUser(input: { name: "eve" }) { user { id } } }';

test('the graphql-http audits give no error or warning', async () => {
  const { url } = await serve(['--db', 'memory']);
  const results = await auditServer({ url });
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter(({ status }) => status === 'error' || status === 'warn').map(({ name }) => name)).toEqual([]);
});

test.each(['production', 'development'])(
  'in %s, an unexpected error is logged, and masked for the caller',
  async (mode) => {
    vi.stubEnv('NODE_ENV', mode);
    const api = await open('memory');
    vi.spyOn(api.repository, 'children').mockRejectedValue(new Error('sector 7 is unreadable'));
    const result = await api.send('{ user(name: "ada") { id } }');
    vi.unstubAllEnvs();
    expect(result).toMatchObject({
      data: { user: null },
      errors: [{ path: ['user'], extensions: { code: 'INTERNAL_SERVER_ERROR' } }],
    });
    expect(JSON.stringify(result)).not.toContain('sector');
    expect(api.log).toMatchObject([{ fault: { message: 'sector 7 is unreadable' } }]);
  },
);

test('a web page of another site can neither read nor write', async () => {
  const api = await open('memory');
  const origin = 'https://elsewhere.example';
  const form = new FormData();
  form.set('operations', JSON.stringify({ query: mutation }));
  for (const body of [
    new URLSearchParams({ query: mutation }),
    form,
    JSON.stringify({ query: mutation }),
    new Blob([JSON.stringify({ query: mutation })]),
  ]) {
    expect((await api.fetch(new Request(URL, { method: 'POST', headers: { origin }, body }))).status).toBe(415);
  }
  expect((await api.fetch(`${URL}?query=${encodeURIComponent(mutation)}`)).status).toBe(405);
  const read = await api.fetch(`${URL}?query={users{totalCount}}`, { headers: { origin } });
  expect(read.headers.get('access-control-allow-origin')).toBeNull();
  expect(await read.json()).toEqual({ data: { users: { totalCount: 0 } } });
});

test('the front page leads to GraphiQL', async () => {
  const api = await open('memory');
  expect((await api.fetch('http://localhost/')).headers.get('location')).toBe('/graphql');
});

onEveryStore((open) => {
  test.each(examples.map((example, index) => ({ ...example, index })))(
    'example $index returns data from the demo, twice',
    async ({ query, variables = '{}' }) => {
      const api = await open(demoSteps());
      await api.ask(query, JSON.parse(variables));
      const data = await api.ask(query, JSON.parse(variables));
      expect(Object.values(data)).not.toContain(null);
      expect(JSON.stringify(data)).not.toContain('"nodes":[]');
    },
  );

  test.each(['lukasz', '0142', '見本'])(
    'the search for %s that an example suggests finds one person',
    async (search) => {
      expect(await (await open(demoSteps())).userNames({ search })).toHaveLength(1);
    },
  );
});
