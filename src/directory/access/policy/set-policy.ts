import { quote, type RolebookError } from '../../../model/errors.js';
import { type Item, ROOT_KEY, USERS_KEY } from '../../../model/item/item.js';
import { normaliseName } from '../../../model/item/names.js';
import { user } from '../../../model/roles/user.js';
import type { Reader, Writer } from '../../../store/repository.js';
import type { Tree } from '../../read/tree.js';
import { addCollection } from '../../write/operations/collections.js';
import type { Transaction } from '../../write/transaction.js';
import { recordAccessChange } from '../audit.js';
import { Rights } from '../rights.js';
import { callerOf, needsCredentials, storedTokens } from '../tokens.js';
import { parsePolicy, policyFault } from './parse.js';
import { GROUP, POLICY_SETTING, type PolicyDocument, readPolicy, TOKEN, withoutAudiences } from './policy.js';

type Refusal = (cause: string) => RolebookError;

/** Sets the policy or, without one, clears it. Returns what the admin should know. */
export async function setPolicy(transaction: Transaction, json: string | undefined): Promise<string[]> {
  const { catalog, writer, rights } = transaction;
  const document = json === undefined ? undefined : parsePolicy(catalog, json);
  const before = await maintainerTokens(writer);
  const warnings: string[] = [];
  const holders: Record<string, string> = {};
  for (const [place, audience] of document ? audiencesIn(document) : []) {
    const refusal = (cause: string): RolebookError => policyFault(place, `is ${quote(audience)}, ${cause}`);
    if (audience in holders) continue;
    if (audience.startsWith(GROUP)) holders[audience] = (await groupFor(transaction, audience, refusal, warnings)).id;
    else if (audience.startsWith(TOKEN)) holders[audience] = await hashOfToken(writer, audience, refusal);
  }
  await writer.setSetting(POLICY_SETTING, document && JSON.stringify({ ...document, holders }));
  await recordAccessChange(writer, rights, {
    action: document ? 'POLICY_SET' : 'POLICY_CLEARED',
    policy: document && JSON.stringify(document),
  });
  const after = await maintainerTokens(writer);
  for (const name of before.filter((token) => !after.includes(token))) {
    const advice = document ? ` To keep its rights, add ${quote(TOKEN + name)} to "maintainers".` : '';
    warnings.push(`The token ${quote(name)} is no longer a maintainer, and loses rights.${advice}`);
  }
  if (document && !(await needsCredentials(writer)))
    warnings.push('The store has no token yet. Until it has one, or the server takes JWTs, every caller is an admin.');
  return warnings;
}

/** The policy as JSON, with the names that its groups have now. So setting it again changes nothing. */
export async function policyText(reader: Reader, tree: Tree): Promise<string | undefined> {
  const policy = await readPolicy(reader);
  if (!policy) return undefined;
  const { maintainers, rules, holders } = policy.stored;
  const hashes = (await storedTokens(reader)).map(({ hash }) => hash);
  const current = new Map<string, string[]>();
  for (const [audience, id] of Object.entries(holders)) {
    const group = audience.startsWith(GROUP) ? await tree.withId(id) : undefined;
    // A group or token that is gone is left out, or its name would pass its rights to a namesake.
    current.set(audience, group ? [GROUP + (await tree.show(group))] : hashes.includes(id) ? [audience] : []);
  }
  const shown = (audiences: readonly string[]): string[] => audiences.flatMap((one) => current.get(one) ?? one);
  const lines = rules.map(
    ({ match, read, write }) => `    ${JSON.stringify({ match, read: shown(read), write: shown(write) })}`,
  );
  return `{\n  "maintainers": ${JSON.stringify(shown(maintainers))},\n  "rules": [\n${lines.join(',\n')}\n  ]\n}`;
}

/** Revoked tokens have no rights, so this only takes their names out of the store. A name is often a person's. */
export async function dropRevokedTokens(writer: Writer): Promise<void> {
  const stored = (await readPolicy(writer))?.stored;
  if (!stored) return;
  const hashes = (await storedTokens(writer)).map(({ hash }) => hash);
  const held = Object.entries(stored.holders);
  const revoked = held.flatMap(([audience, id]) =>
    audience.startsWith(TOKEN) && !hashes.includes(id) ? audience : [],
  );
  const holders = Object.fromEntries(held.filter(([audience]) => !revoked.includes(audience)));
  await writer.setSetting(POLICY_SETTING, JSON.stringify({ ...withoutAudiences(stored, revoked), holders }));
}

/** Each with its place in the policy. */
function audiencesIn({ maintainers, rules }: PolicyDocument): [place: string, audience: string][] {
  const placed = (at: string, audiences: readonly string[]): [string, string][] =>
    audiences.map((audience, index) => [`${at}[${index}]`, audience]);
  return [
    ...placed('maintainers', maintainers),
    ...rules.flatMap(({ read, write }, at) => [
      ...placed(`rules[${at}].read`, read),
      ...placed(`rules[${at}].write`, write),
    ]),
  ];
}

async function groupFor(
  transaction: Transaction,
  audience: string,
  refusal: Refusal,
  warnings: string[],
): Promise<Item> {
  const { tree } = transaction;
  const name = audience.slice(GROUP.length);
  const group = (await tree.nestedGroup(name)) ?? (await tree.child(ROOT_KEY, name));
  if (group?.key === USERS_KEY) throw refusal('which holds every user. Write "everyone"');
  if (group?.type === user.collection.type) return group;
  if (group) throw refusal('which is no group of users');
  warnings.push(`There was no group ${quote(name)}, so it was created. It has no members yet.`);
  return (await addCollection(transaction, { type: user.type, name })).item;
}

async function hashOfToken(reader: Reader, audience: string, refusal: Refusal): Promise<string> {
  const name = normaliseName(audience.slice(TOKEN.length));
  const token = (await storedTokens(reader)).find((stored) => stored.name === name);
  if (token) return token.hash;
  throw refusal('but there is no such token. Create it first');
}

async function maintainerTokens(reader: Reader): Promise<string[]> {
  const names: string[] = [];
  for (const token of await storedTokens(reader))
    if ((await Rights.of(reader, callerOf(token))).isMaintainer) names.push(token.name);
  return names;
}
