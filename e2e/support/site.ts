import { readFile } from 'node:fs/promises';
import type { RequestListener } from 'node:http';
import { API_KEY } from './collector.js';
import type { Gateway } from './gateway.js';
import { listen } from './http.js';
import { bundleModule } from './modules.js';

export interface PageOptions {
  /** Attributes of the script tag, without `data-`. `false` leaves the tag out. */
  options?: Record<string, string | number | boolean | undefined> | false;
  /** Markup before the script tag. */
  head?: string;
  headers?: Record<string, string>;
  path?: string;
}

export type Site = Awaited<ReturnType<typeof startSite>>;

/** Serves a test's pages, `dist` under `/dist/`, and bundled ES modules under `/modules/`. */
export async function startSite(gateway: Gateway) {
  const routes = new Map<string, RequestListener>();
  const server = await listen(async (request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://site');
    const route = routes.get(pathname);
    if (route) return route(request, response);
    const file = pathname.startsWith('/modules/')
      ? await bundleModule(pathname.slice('/modules/'.length))
      : pathname.startsWith('/dist/') && (await readFile(`.${pathname}`).catch(() => undefined));
    if (file) return response.writeHead(200, { 'content-type': 'text/javascript' }).end(file);
    return response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><p>Another page');
  });

  /** Short times keep tests quick. Pass `undefined` for the real default. */
  function scriptTag(options: PageOptions['options'] = {}) {
    const all = {
      endpoint: gateway.endpoint,
      'api-key': API_KEY,
      'time-threshold': 300,
      'flush-interval': 200,
      ...options,
    };
    const attributes = Object.entries(all)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `data-${name}="${`${value}`.replaceAll('"', '&quot;')}"`);
    return `<script defer src="${gateway.url}/seenkit.js" ${attributes.join(' ')}></script>`;
  }

  return {
    url: server.url,
    port: server.port,
    scriptTag,
    route: (path: string, handler: RequestListener) => void routes.set(path, handler),
    /** Serves a page, and returns its address. */
    serve(body: string, { options, head = '', headers, path = '/' }: PageOptions = {}) {
      const html = `<!doctype html><html><head><meta charset="utf-8"><style>body{margin:0}</style>${head}${
        options === false ? '' : scriptTag(options)
      }</head><body>${body}</body></html>`;
      routes.set(path, (_, response) =>
        response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(html),
      );
      return server.url + path;
    },
    close: server.close,
  };
}
