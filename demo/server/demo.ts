import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { getRequestListener } from '@hono/node-server';
import { createServer as createVite } from 'vite';
import { API_KEY, type Collector, startCollector } from './collector.js';
import { HOST, portOrAny } from './free-port.js';
import { createShopApi } from './shop-api.js';

interface DemoOptions {
  dataDir: string;
  /** Preferred ports. One that is busy or not given is replaced by a free one. */
  port?: number;
  collectorPort?: number;
}

export interface Demo {
  url: string;
  /** Signs in by itself. */
  dashboardUrl: string;
  collector: Collector;
  stop(): Promise<void>;
}

export async function startDemo({ dataDir, port = 0, collectorPort = 0 }: DemoOptions): Promise<Demo> {
  const collector = await startCollector(dataDir, await portOrAny(collectorPort));
  const dashboardUrl = `${collector.url}/dashboard/#token=${collector.adminToken}&range=1h`;
  const server = createServer();
  const vite = await createVite({
    root: fileURLToPath(new URL('../..', import.meta.url)),
    appType: 'mpa',
    logLevel: 'warn',
    // These fill the %VITE_…% placeholders of both pages.
    define: {
      'import.meta.env.VITE_COLLECTOR_URL': JSON.stringify(collector.url),
      'import.meta.env.VITE_API_KEY': JSON.stringify(API_KEY),
      'import.meta.env.VITE_DASHBOARD_URL': JSON.stringify(dashboardUrl),
    },
    // Lit's development build would greet every visitor with a console warning.
    resolve: { conditions: ['module', 'browser', 'production'] },
    cacheDir: '.cache/vite',
    optimizeDeps: { noDiscovery: true },
    server: {
      middlewareMode: true,
      hmr: { server },
      cors: false,
      fs: { deny: ['**/{.git,.seenkit}/**', '.*'] },
    },
  });
  const shopApi = getRequestListener(createShopApi(collector).fetch, { overrideGlobalObjects: false });
  server.on('request', (request, response) =>
    request.url?.startsWith('/api/') ? shopApi(request, response) : vite.middlewares(request, response),
  );
  await once(server.listen(await portOrAny(port), HOST), 'listening');

  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
    dashboardUrl,
    collector,
    async stop() {
      server.close().closeAllConnections();
      await Promise.all([vite.close(), collector.stop()]);
    },
  };
}
