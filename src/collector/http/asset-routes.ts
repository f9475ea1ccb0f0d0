import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Context, Hono } from 'hono';
import { compress } from 'hono/compress';
import { etag } from 'hono/etag';
import { getMimeType } from 'hono/utils/mime';

const DASHBOARD_HEADERS = {
  'Cache-Control': 'no-cache',
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; " +
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
};

const SCRIPT_HEADERS = {
  'Cache-Control': 'public, max-age=3600',
  'Cross-Origin-Resource-Policy': 'cross-origin',
};

/** No part may begin with a dot, so no path leads out of the folder. */
const SAFE_PATH = /^(\/[\w-][\w.-]*)+$/;

export function assetRoutes(assetsDir: string): Hono {
  async function serve(c: Context, path: string, headers: Record<string, string>): Promise<Response> {
    const bytes = SAFE_PATH.test(path) && (await readFile(join(assetsDir, path)).catch(() => undefined));
    if (!bytes) return c.notFound();
    const type = getMimeType(path) ?? 'application/octet-stream';
    return c.body(new Uint8Array(bytes), 200, { ...headers, 'Content-Type': type, Vary: 'Accept-Encoding' });
  }

  return (
    new Hono()
      // Relative, so that they also work behind a proxy that adds a prefix.
      .on('GET', ['/', '/dashboard'], (c) => c.redirect('dashboard/'))
      .get('/dashboard/*', compress(), etag(), (c) =>
        serve(c, c.req.path.replace(/\/$/, '/index.html'), DASHBOARD_HEADERS),
      )
      .get('/:script{seenkit[a-z-]*\\.js(?:\\.map)?}', compress(), etag(), (c) =>
        serve(c, c.req.path, SCRIPT_HEADERS),
      )
  );
}
