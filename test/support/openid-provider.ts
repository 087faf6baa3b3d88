import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { onTestFinished } from 'vitest';

const LOGIN_PAGE = '<form><label>Login <input name="login"></label><button>Continue</button></form>';

/** A real OpenID provider on loopback. It knows anyone who types a login, and `register` gives it the app's address. */
export async function startOpenIdProvider() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const key = await exportJWK((await generateKeyPair('RS256', { extractable: true })).privateKey);
  const state = { issuer, renewals: 0, isKnown: true, register };

  function register(appUrl, tokenSeconds) {
    const api = { scope: '', audience: 'rolebook', accessTokenFormat: 'jwt', accessTokenTTL: tokenSeconds };
    const provider = new Provider(issuer, {
      jwks: { keys: [key] },
      cookies: { keys: ['for tests'] },
      clients: [
        {
          client_id: 'app',
          token_endpoint_auth_method: 'none',
          grant_types: ['authorization_code', 'refresh_token'],
          redirect_uris: [appUrl],
          post_logout_redirect_uris: [appUrl],
        },
      ],
      clientBasedCORS: () => true,
      issueRefreshToken: () => true,
      findAccount: (_, accountId) => (state.isKnown ? { accountId, claims: () => ({ sub: accountId }) } : undefined),
      ttl: { AccessToken: tokenSeconds, Grant: 600, IdToken: 600, Interaction: 600, RefreshToken: 600, Session: 600 },
      features: {
        devInteractions: { enabled: false },
        resourceIndicators: {
          defaultResource: () => 'urn:example:rolebook',
          useGrantedResource: () => true,
          getResourceServerInfo: () => api,
        },
        rpInitiatedLogout: {
          logoutSource(context, form) {
            context.body = `${form}<button form="op.logoutForm" name="logout" value="yes">End the session</button>`;
          },
        },
      },
    });
    provider.on('grant.success', ({ oidc }) => (state.renewals += Number(oidc.params.grant_type === 'refresh_token')));
    const serve = provider.callback();
    server.on('request', async (request, response) => {
      if (!request.url.startsWith('/interaction/')) return serve(request, response);
      const accountId = new URL(request.url, issuer).searchParams.get('login');
      if (!accountId) return response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE);
      const grant = new provider.Grant({ accountId, clientId: 'app' });
      grant.addOIDCScope('openid');
      await provider.interactionFinished(request, response, {
        login: { accountId },
        consent: { grantId: await grant.save() },
      });
    });
  }
  return state;
}
