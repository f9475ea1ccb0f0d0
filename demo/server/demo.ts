import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { getRequestListener } from '@hono/node-server';
import { createServer as createVite } from 'vite';
import { SIMULATED_KEY, storeSimulation } from '../simulation/store.js';
import { API_KEY, type Collector, startCollector } from './collector.js';
import { HOST, portOrAny } from './free-port.js';
import { type DashboardLinks, dashboardLinks } from './links.js';
import { createShopApi } from './shop-api.js';

interface DemoOptions {
  dataDir: string;
  /** Preferred ports. One that is busy or not given is replaced by a free one. */
  port?: number;
  collectorPort?: number;
  /** Whether to add a second site, with simulated traffic. */
  simulate?: boolean;
}

export interface Demo {
  url: string;
  links: DashboardLinks;
  collector: Collector;
  stop(): Promise<void>;
}

export async function startDemo(options: DemoOptions): Promise<Demo> {
  const { dataDir, port = 0, collectorPort = 0, simulate = false } = options;
  if (simulate) await storeSimulation(dataDir, Date.now());
  const apiKeys = simulate ? [API_KEY, SIMULATED_KEY] : [API_KEY];
  const collector = await startCollector(dataDir, await portOrAny(collectorPort), apiKeys);
  const links = dashboardLinks(collector, Date.now());
  const server = createServer();
  const vite = await createVite({
    root: fileURLToPath(new URL('../..', import.meta.url)),
    appType: 'mpa',
    logLevel: 'warn',
    // These fill the %VITE_…% placeholders of both pages.
    define: {
      'import.meta.env.VITE_COLLECTOR_URL': JSON.stringify(collector.url),
      'import.meta.env.VITE_API_KEY': JSON.stringify(API_KEY),
      'import.meta.env.VITE_DASHBOARD_URL': JSON.stringify(links.shop),
      'import.meta.env.VITE_SIMULATED_URL': JSON.stringify(simulate ? links.simulatedMonth : ''),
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
    links,
    collector,
    async stop() {
      server.close().closeAllConnections();
      await Promise.all([vite.close(), collector.stop()]);
    },
  };
}
