// OpenID Connect for a public client: the authorization code flow with PKCE.
import * as oauth from 'oauth4webapi';
import { APP_URL, settings } from '../api/settings';

export interface Tokens {
  readonly bearer: string;
  readonly expiresAt?: number;
  readonly refreshToken?: string;
  /** Only after a sign-in at the provider. */
  readonly idToken?: string;
}

/** What the page must remember while the browser is at the provider. */
interface Attempt {
  readonly verifier: string;
  readonly state: string;
  readonly nonce: string;
  readonly hash: string;
}

const ATTEMPT_KEY = 'rolebook.sign-in';

interface Connection {
  readonly server: oauth.AuthorizationServer;
  readonly client: oauth.Client;
  readonly options: { readonly [oauth.allowInsecureRequests]: boolean };
}

async function discover(): Promise<Connection> {
  if (!settings.provider) throw new Error('This server has no sign-in service.');
  const issuer = new URL(settings.provider.issuer);
  const options = { [oauth.allowInsecureRequests]: /^(localhost|127\.[\d.]+|\[::1\])$/.test(issuer.hostname) };
  const server = await oauth.processDiscoveryResponse(issuer, await oauth.discoveryRequest(issuer, options));
  return { server, client: { client_id: settings.provider.clientId }, options };
}

function visit(endpoint: string | undefined, parameters: Record<string, string>): void {
  const url = new URL(endpoint ?? '');
  if (!/^https?:$/.test(url.protocol)) throw new Error('The sign-in service gave an address that is no web page.');
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  location.assign(url);
}

export async function startSignIn(): Promise<void> {
  const { server, client } = await discover();
  const attempt: Attempt = {
    verifier: oauth.generateRandomCodeVerifier(),
    state: oauth.generateRandomState(),
    nonce: oauth.generateRandomNonce(),
    hash: location.hash,
  };
  sessionStorage.setItem(ATTEMPT_KEY, JSON.stringify(attempt));
  visit(server.authorization_endpoint, {
    scope: 'openid profile email',
    ...settings.provider?.parameters,
    client_id: client.client_id,
    redirect_uri: APP_URL,
    response_type: 'code',
    code_challenge: await oauth.calculatePKCECodeChallenge(attempt.verifier),
    code_challenge_method: 'S256',
    state: attempt.state,
    nonce: attempt.nonce,
  });
}

/** Undefined unless the provider has just sent the browser back. */
export async function finishSignIn(): Promise<Tokens | undefined> {
  const answer = new URL(location.href);
  const attempt: Attempt | null = JSON.parse(sessionStorage.getItem(ATTEMPT_KEY) ?? 'null');
  if (!attempt || !answer.searchParams.has('state')) return undefined;
  sessionStorage.removeItem(ATTEMPT_KEY);
  history.replaceState(null, '', APP_URL + attempt.hash);
  const { server, client, options } = await discover();
  const code = oauth.validateAuthResponse(server, client, answer, attempt.state);
  const response = await oauth.authorizationCodeGrantRequest(
    server,
    client,
    oauth.None(),
    code,
    APP_URL,
    attempt.verifier,
    options,
  );
  return tokensOf(
    await oauth.processAuthorizationCodeResponse(server, client, response, { expectedNonce: attempt.nonce }),
  );
}

/** Undefined if the provider refuses. It throws if the provider is away. */
export async function renewTokens(old: Tokens): Promise<Tokens | undefined> {
  const { server, client, options } = await discover();
  const response = await oauth.refreshTokenGrantRequest(server, client, oauth.None(), old.refreshToken ?? '', options);
  if (response.status === 400 || response.status === 401) return undefined;
  return tokensOf(await oauth.processRefreshTokenResponse(server, client, response), old);
}

/** Ends the session at the provider too, or the next person at this browser would get straight in. False if it cannot. */
export async function signOutAtProvider(idToken: string): Promise<boolean> {
  const { server, client } = await discover();
  if (!server.end_session_endpoint) return false;
  visit(server.end_session_endpoint, {
    client_id: client.client_id,
    id_token_hint: idToken,
    post_logout_redirect_uri: APP_URL,
  });
  return true;
}

function tokensOf(result: oauth.TokenEndpointResponse, old?: Tokens): Tokens {
  // Rolebook checks JWTs. Where the access token is none, the ID token stands in.
  const isJwt = result.access_token.split('.').length === 3;
  return {
    bearer: isJwt ? result.access_token : (result.id_token ?? result.access_token),
    expiresAt: result.expires_in === undefined ? undefined : Date.now() + result.expires_in * 1000,
    refreshToken: result.refresh_token ?? old?.refreshToken,
    idToken: result.id_token ?? old?.idToken,
  };
}
