import { ApiError } from '../api/errors';
import { Signal } from '../shell/signal';
import { renewTokens, type Tokens } from './openid';

// The tokens last as long as the tab, so a shared computer keeps none.
const KEY = 'rolebook.tokens';
const RENEW_EARLY_MILLISECONDS = 2000;

/** Whether the server wants other credentials than the tab has. */
export const refused = new Signal(false);

let renewal: Promise<boolean> | undefined;

export function savedTokens(): Tokens | undefined {
  return JSON.parse(sessionStorage.getItem(KEY) ?? 'null') ?? undefined;
}

export function saveTokens(tokens: Tokens | undefined): void {
  if (tokens) sessionStorage.setItem(KEY, JSON.stringify(tokens));
  else sessionStorage.removeItem(KEY);
}

export function setRefused(isRefused: boolean): void {
  if (refused.value !== isRefused) refused.set(isRefused);
}

export async function untilAdmitted(): Promise<void> {
  while (refused.value)
    await new Promise<void>((resolve) => {
      const stop = refused.subscribe(() => {
        stop();
        resolve();
      });
    });
}

/** The headers for a request. */
export async function authorization(): Promise<Record<string, string>> {
  if ((savedTokens()?.expiresAt ?? Infinity) < Date.now() + RENEW_EARLY_MILLISECONDS) await renew();
  const tokens = savedTokens();
  return tokens ? { authorization: `Bearer ${tokens.bearer}` } : {};
}

/** Whether there is a new token to try. */
export async function renewAfterRefusal(): Promise<boolean> {
  return !refused.value && renew();
}

/** One at a time, since a refresh token may be good for one use. */
function renew(): Promise<boolean> {
  const tokens = savedTokens();
  if (!tokens?.refreshToken) return Promise.resolve(false);
  renewal ??= renewTokens(tokens)
    .then(
      (renewed) => {
        saveTokens(renewed ?? { ...tokens, refreshToken: undefined });
        return renewed !== undefined;
      },
      () => {
        throw new ApiError('Cannot reach the sign-in service.', { code: 'IDENTITY_PROVIDER_UNAVAILABLE' });
      },
    )
    .finally(() => {
      renewal = undefined;
    });
  return renewal;
}
