import type { IncomingMessage } from 'node:http';
import { getOrAdd } from '../model/get-or-add.js';
import type { RequestHead } from './request-head.js';

/** A host's own request stands beside the copy that a mounted handler works on. Express cuts its mount path off `url`. */
type Message = IncomingMessage & { readonly hostRequest?: Message; readonly originalUrl?: string };

const known = new WeakMap<RequestHead, string | undefined>();

/**
 * The URL at which the client reached the API, without its query. A client can forge the headers that proxies add, but
 * misleads only itself: the result goes into the answer to this request alone, which no cache keeps.
 */
export function endpointUrlOf(head: RequestHead): string | undefined {
  return getOrAdd(known, head, workOut);
}

function workOut({ headers, message }: RequestHead): string | undefined {
  if (!message) return undefined;
  const { originalUrl, url = '', socket }: Message = (message as Message).hostRequest ?? message;
  // With several proxies, the first value is from the one that the client reached.
  const first = (name: string): string | undefined => headers.get(name)?.split(',')[0]?.trim() || undefined;
  const forwarded = (part: string): string | undefined =>
    new RegExp(`(?:^|;) *${part}="?([^";]+)`, 'i').exec(first('forwarded') ?? '')?.[1] ?? first(`x-forwarded-${part}`);

  const host = forwarded('host') ?? headers.get('host');
  const isSecure = /^(https|wss)$/i.test(forwarded('proto') ?? '') || 'encrypted' in socket;
  // A page of the same site shows the scheme, even if the proxy does not.
  const scheme = isSecure || headers.get('origin') === `https://${host}` ? 'https' : 'http';
  const prefix = first('x-forwarded-prefix')?.replace(/\/$/, '') ?? '';
  const whole = `${scheme}://${host}${prefix}${originalUrl ?? url}`;
  if (!host || !URL.canParse(whole)) return undefined;
  const { origin, pathname } = new URL(whole);
  return origin + pathname;
}
