import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { messageOf, Refusal } from '../errors.js';
import type { Stop } from '../repeat.js';

const MAX_CONNECTIONS = 10_000;
const SHUTDOWN_GRACE_MS = 10_000;

const TIMEOUTS = {
  headersTimeout: 15_000,
  requestTimeout: 30_000,
  connectionsCheckingInterval: 5000,
  // Longer than the minute for which proxies keep an idle connection, so that they close it first.
  keepAliveTimeout: 65_000,
};

/** `stop` refuses new connections and gives the requests under way time to finish. */
export async function listen(
  listener: RequestListener,
  host: string,
  port: number,
): Promise<{ url: string; stop: Stop }> {
  const server = createServer(TIMEOUTS, (request, response) => {
    if (!server.listening) response.setHeader('Connection', 'close');
    listener(request, response);
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw new Refusal(`Cannot listen on port ${port} of ${host}: ${messageOf(error)}`);
  });
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async stop() {
      const sweep = setInterval(() => server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => server.closeAllConnections(), SHUTDOWN_GRACE_MS);
      await once(server.close(), 'close');
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
