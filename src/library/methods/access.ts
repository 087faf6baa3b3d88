import type { TokenInfo, TokenInput } from '../../directory/index.js';
import type { ItemRef } from '../../model/item/item.js';
import type { Internals, UntypedMethods } from '../internals.js';

export function accessMethods({ view, check, lifetime }: Internals): UntypedMethods {
  return {
    getAccessPolicy: () => lifetime.run(() => view.policy.get()),
    setAccessPolicy: (input) =>
      lifetime.run(async () => ({
        warnings: await view.policy.set(check.ofMutation<{ json?: string }>('setAccessPolicy', input).json),
      })),
    listAccessTokens: () => lifetime.run(async () => (await view.tokens.list()).map(plainToken)),
    createAccessToken: (input) =>
      lifetime.run(async () => {
        const { secret, token } = await view.tokens.issue(check.ofMutation<TokenInput>('createAccessToken', input));
        return { secret, token: plainToken(token) };
      }),
    revokeAccessToken: (input) =>
      lifetime.run(async () => ({
        revoked: await view.tokens.revoke(check.ofMutation<{ name: string }>('revokeAccessToken', input).name),
      })),
    getEditableFields: (role) =>
      lifetime.run(async () => {
        const item = await view.items.at(check.of<ItemRef>('role', 'ItemRef!', role));
        return item?.kind === 'role' ? view.viewer.editableFields(item) : [];
      }),
  };
}

function plainToken({ name, scope, user, createdAt, expiresAt }: TokenInfo): object {
  return {
    name,
    scope: scope.toUpperCase(),
    ...(user && { user: { id: user.id, name: user.name } }),
    createdAt: new Date(createdAt).toISOString(),
    ...(expiresAt !== undefined && { expiresAt: new Date(expiresAt).toISOString() }),
  };
}
