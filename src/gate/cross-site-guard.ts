import { quote } from '../model/errors.js';
import { badRequest, type HeaderValues, Refusal } from './refusal.js';
import type { RequestHead } from './request-head.js';

const LOCAL_HOST = /^((.+\.)?localhost|127(\.\d{1,3}){3}|\[::1\]|0\.0\.0\.0)$/;
/** A browser posts these types to another site only after a CORS preflight. */
const POSTED_TYPES = /^application\/(json|graphql|graphql\+json) *(;|$)/i;

export interface CrossSiteOptions {
  /** The names in a `Host` header that are accepted besides the local ones. */
  readonly hosts?: readonly string[] | 'any';
  /** The origins whose pages may call the server. */
  readonly origins?: readonly string[];
}

/** The guards against pages of other sites, which act through their visitors' browsers. Each throws a refusal. */
export class CrossSiteGuard {
  readonly #hosts: ReadonlySet<string> | undefined;
  readonly #origins: ReadonlySet<string>;

  constructor({ hosts = [], origins = [] }: CrossSiteOptions) {
    this.#hosts = hosts === 'any' ? undefined : new Set(hosts.map((host) => host.toLowerCase()));
    this.#origins = new Set(origins);
  }

  /** Stops DNS rebinding: a site can make its own name resolve to 127.0.0.1, and so pass for the same origin. */
  checkHost({ headers }: RequestHead): void {
    if (!this.#hosts) return;
    const name = (headers.get('host') ?? 'localhost').toLowerCase().replace(/\.?(:\d*)?$/, '');
    if (LOCAL_HOST.test(name) || this.#hosts.has(name)) return;
    const message = `This server does not answer for the host ${quote(name)}. List it with --allowed-host, or in a handler's allowedHosts.`;
    throw new Refusal(403, { code: 'FORBIDDEN', message });
  }

  /** Streams need this check, because CORS does not stop a page from opening a WebSocket to any site. */
  checkOrigin({ headers }: RequestHead): void {
    const origin = headers.get('origin');
    if (!origin || this.#origins.has(origin) || origin.replace(/^https?:\/\//, '') === headers.get('host')) return;
    const message = `Pages of ${quote(origin)} may not call this server. List the origin with --cors-origin, or in a handler's corsOrigins.`;
    throw new Refusal(403, { code: 'FORBIDDEN', message });
  }

  /** Stops cross-site request forgery: any page can make a browser post a form here. */
  checkPost({ method, headers }: RequestHead, types = POSTED_TYPES): void {
    if (method === 'POST' && !types.test(headers.get('content-type') ?? ''))
      throw badRequest(415, 'Send the request as JSON, with the header "Content-Type: application/json".');
  }

  corsHeaders({ method, headers }: RequestHead): HeaderValues | undefined {
    if (this.#origins.size === 0) return undefined;
    const origin = headers.get('origin');
    if (!origin || !this.#origins.has(origin)) return { vary: 'Origin' };
    const allowed = {
      vary: 'Origin',
      'access-control-allow-origin': origin,
      'access-control-allow-credentials': 'true',
    };
    if (method !== 'OPTIONS')
      return { ...allowed, 'access-control-expose-headers': 'retry-after, www-authenticate, x-request-id' };
    return {
      ...allowed,
      'access-control-allow-methods': 'GET, POST',
      'access-control-allow-headers': headers.get('access-control-request-headers') ?? 'authorization, content-type',
      'access-control-max-age': '600',
    };
  }
}
