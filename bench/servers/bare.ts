// The limit: no GraphQL and no store. It parses the request, and serialises the answer from objects in memory.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import {
  announce,
  cursorOf,
  type EntitiesArguments,
  idIn,
  LOOPBACK,
  type Profile,
  store,
  type UsersArguments,
} from './api.js';

export interface Answers {
  readonly profiles: Profile[];
  /** Each text that will be searched for, with the places of its matches in `profiles`. */
  readonly searches: [string, number[]][];
  readonly pageSize: number;
}

type Variables = Partial<UsersArguments & EntitiesArguments & { name: string }>;

const { profiles, searches, pageSize }: Answers = JSON.parse(readFileSync(store, 'utf8'));
const byName = new Map(profiles.map((user) => [user.name, user]));
const byAddress = new Map(profiles.flatMap((user) => user.emails.map(({ address }) => [address, user])));
const bySearch = new Map(searches.map(([text, matches]) => [text, matches.map((index) => profiles[index])]));

function answer({ name, where, search, representations, after = '' }: Variables): object {
  if (name) return { user: byName.get(name) };
  if (where) return { users: { nodes: [byAddress.get(where.emails.some.address.eq)] } };
  if (search) return { users: { nodes: bySearch.get(search) } };
  if (representations) return { _entities: representations.map((key) => byName.get(key.name)) };
  const end = idIn(after) + pageSize;
  const pageInfo = { hasNextPage: end < profiles.length, endCursor: cursorOf(end) };
  return { users: { nodes: profiles.slice(end - pageSize, end), pageInfo } };
}

const server = createServer((request, response) => {
  const chunks: Buffer[] = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', () => {
    const body = JSON.stringify({ data: answer(JSON.parse(Buffer.concat(chunks).toString()).variables) });
    response.writeHead(200, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) });
    response.end(body);
  });
});
server.listen(LOOPBACK, () => announce(server));
