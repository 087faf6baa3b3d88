import { startDemo } from '../demo.js';
import { helpDesk } from './help-desk.js';
import { listen } from './listen.js';
import { ask, type Headers } from './subgraphs.js';

const gateways = new Map([
  ['hive', async () => (await import('./hive.js')).hiveGateway],
  ['apollo', async () => (await import('./apollo.js')).apolloGateway],
]);
const [, , choice = 'hive'] = process.argv;
const gateway = await gateways.get(choice)?.();
if (!gateway) {
  console.error(`There is no gateway called "${choice}". Choose hive or apollo.`);
  process.exit(1);
}

const { ROLEBOOK_URL, ROLEBOOK_TOKEN, PORT = '4100' } = process.env;
const rolebook = ROLEBOOK_URL ?? (await startDemo('--subgraph'));
const headers: Headers = ROLEBOOK_TOKEN ? { authorization: `Bearer ${ROLEBOOK_TOKEN}` } : {};

type People = { users: { nodes: { id: string }[] } };
const { users } = await ask<People>(rolebook, '{ users(first: 3) { nodes { id } } }', headers);
const titles = ['The printer is on fire', 'Renew the certificate', 'A laptop for the newcomer'];
const desk = await listen(helpDesk(users.nodes.map(({ id }, n) => ({ title: titles[n] ?? '', assigneeId: id }))));

const subgraphs = [
  { name: 'rolebook', url: rolebook },
  { name: 'help-desk', url: desk.url },
];
const { url } = await listen(await gateway(subgraphs, headers), Number(PORT));
console.log(`The gateway is at ${url}`);
