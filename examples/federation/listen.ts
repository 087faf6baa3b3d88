import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

/**
 * Serves this machine only. Rolebook sees the gateway's requests and not the browser's, so it is here that the pages of
 * other sites must be kept out.
 */
export async function listen(handle: RequestListener, port = 0): Promise<{ url: string; server: Server }> {
  const server = createServer((request, response) => {
    const { host = '', origin = `http://${host}` } = request.headers;
    if (/^(localhost|127\.0\.0\.1):\d+$/.test(host) && origin === `http://${host}`) handle(request, response);
    else response.writeHead(403).end('This example serves only its own pages, on this machine.\n');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`, server };
}
