import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { onTestFinished } from 'vitest';

const issuer = 'https://id.example.org';
const audience = 'rolebook';

/** Publishes a key set on loopback, and signs JWTs for the subject `ada-1` with its current key. */
export async function startProvider() {
  const server = createServer(({ url }, response) =>
    url in provider.redirects
      ? response.writeHead(302, { location: provider.redirects[url] }).end()
      : response.writeHead(provider.status).end(JSON.stringify({ keys: provider.keys })),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const provider = {
    status: 200,
    redirects: {},
    options: { jwksUrl: `http://127.0.0.1:${server.address().port}/keys`, issuer, audience },
    claims: (more) => ({ iss: issuer, aud: audience, sub: 'ada-1', exp: Date.now() / 1000 + 600, ...more }),
    async rotate(kid) {
      const { publicKey, privateKey } = await generateKeyPair('ES256');
      provider.keys = [{ ...(await exportJWK(publicKey)), kid }];
      provider.sign = (more, header) =>
        new SignJWT(provider.claims(more)).setProtectedHeader({ alg: 'ES256', kid, ...header }).sign(privateKey);
    },
  };
  await provider.rotate('first');
  return provider;
}
