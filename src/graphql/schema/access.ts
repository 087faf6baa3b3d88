import type { EnumRef } from '@pothos/core';
import type { AccessChange, TokenInfo, TokenInput } from '../../directory/index.js';
import { user } from '../../model/roles/user.js';
import type { Scope } from '../../model/scope.js';
import type { SchemaRefs, Types } from './builder.js';

/** The policy and the tokens. All of it is for admins. */
export function defineAccess(refs: SchemaRefs, scope: EnumRef<Types, Scope>): void {
  defineTokens(refs, scope);
  definePolicy(refs);
  defineAccessChanges(refs);
}

function defineTokens(refs: SchemaRefs, scope: EnumRef<Types, Scope>): void {
  const token = refs.defineObject<TokenInfo>('AccessToken', 'A bearer token, without its secret.', (t) => ({
    name: t.exposeString('name', { description: 'Its name in the change log and in a policy.' }),
    scope: t.expose('scope', { type: scope, description: 'The most that it may do.' }),
    user: t.expose('user', {
      type: refs.of(user).object,
      nullable: true,
      description: 'The user to whom it is bound. Null if there is none, or they are gone.',
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      nullable: true,
      description: 'Null if it lasts until it is revoked.',
    }),
  }));
  const createInput = refs.defineInput<TokenInput>('CreateAccessTokenInput', 'A new token.', (t) => ({
    name: t.string({ required: true, description: 'A name that no other token has.' }),
    scope: t.field({ type: scope, required: true, description: 'The most that it may do.' }),
    user: t.field({ type: refs.itemRef, description: 'The user to bind it to.' }),
    expiresAt: t.field({ type: 'DateTime', description: 'Default: it lasts until it is revoked.' }),
  }));
  const created = refs.defineObject<{ secret: string; token: TokenInfo }>(
    'CreateAccessTokenPayload',
    'The new token.',
    (t) => ({
      secret: t.exposeString('secret', { description: 'What goes after `Bearer`. It cannot be read again.' }),
      token: t.expose('token', { type: token, description: 'The token as `accessTokens` lists it.' }),
    }),
  );
  const revokeInput = refs.defineInput<{ name: string }>('RevokeAccessTokenInput', 'A token to revoke.', (t) => ({
    name: t.string({ required: true, description: "The token's name." }),
  }));
  const revoked = refs.defineObject<{ revoked: boolean }>(
    'RevokeAccessTokenPayload',
    'The result of a revocation.',
    (t) => ({
      revoked: t.exposeBoolean('revoked', { description: 'False if there was no such token.' }),
    }),
  );
  refs.builder.queryField('accessTokens', (t) =>
    t.field({
      type: [token],
      description: "The store's tokens, by name. For admins.",
      resolve: (_, __, { directory }) => directory.tokens.list(),
    }),
  );
  refs.builder.mutationFields((t) => ({
    createAccessToken: t.field({
      type: created,
      description: 'Makes a token. With the first one, the store stops being open. For admins.',
      nullable: true,
      args: { input: t.arg({ type: createInput, required: true, description: 'The token to make.' }) },
      resolve: (_, { input }, { directory }) => directory.tokens.issue(input),
    }),
    revokeAccessToken: t.field({
      type: revoked,
      description: 'Revokes a token. Every server follows within a second. For admins.',
      nullable: true,
      args: { input: t.arg({ type: revokeInput, required: true, description: 'The token to revoke.' }) },
      resolve: async (_, { input }, { directory }) => ({ revoked: await directory.tokens.revoke(input.name) }),
    }),
  }));
}

function definePolicy(refs: SchemaRefs): void {
  const input = refs.defineInput<{ json?: string | null }>('SetAccessPolicyInput', 'A policy, or none.', (t) => ({
    json: t.string({
      description: 'The policy as JSON. Without it, the policy is cleared, and every caller reads everything.',
    }),
  }));
  const payload = refs.defineObject<{ warnings: string[] }>(
    'SetAccessPolicyPayload',
    'The result of setting a policy.',
    (t) => ({
      warnings: t.exposeStringList('warnings', {
        description: 'The groups that were created, and the tokens that lose rights.',
      }),
    }),
  );
  refs.builder.queryField('accessPolicy', (t) =>
    t.string({
      description: 'The policy as JSON, or null if there is none. For admins.',
      nullable: true,
      resolve: (_, __, { directory }) => directory.policy.get(),
    }),
  );
  refs.builder.mutationField('setAccessPolicy', (t) =>
    t.field({
      type: payload,
      description: 'Says who sees and changes what. Every server follows within a second. For admins.',
      nullable: true,
      args: { input: t.arg({ type: input, required: true, description: 'The policy.' }) },
      resolve: async (_, { input }, { directory }) => ({ warnings: await directory.policy.set(input.json) }),
    }),
  );
}

function defineAccessChanges(refs: SchemaRefs): void {
  const action = refs.builder.enumType('AccessAction', {
    description: 'What happened to a token or to the policy.',
    values: {
      TOKEN_CREATED: { description: 'A token was made.' },
      TOKEN_REVOKED: { description: 'A token was revoked.' },
      POLICY_SET: { description: 'The policy was set.' },
      POLICY_CLEARED: { description: 'The policy was cleared.' },
    },
  });
  const change = refs.defineObject<AccessChange>('AccessChange', 'A change to the tokens or the policy.', (t) => ({
    action: t.expose('action', { type: action, description: 'What happened.' }),
    at: t.expose('at', { type: 'DateTime', description: 'When it happened.' }),
    actor: t.exposeString('actor', { nullable: true, description: 'Who did it, as in `Change.actor`.' }),
    token: t.exposeString('token', { nullable: true, description: "The token's name, unless its user was erased." }),
    policy: t.exposeString('policy', { nullable: true, description: 'The new policy, as JSON.' }),
  }));
  refs.builder.queryField('accessChanges', (t) =>
    t.field({
      type: [change],
      description:
        'Who changed the tokens and the policy, oldest first. Changes to owners are in `changes`. For admins.',
      resolve: (_, __, { directory }) => directory.policy.changes(),
    }),
  );
}
