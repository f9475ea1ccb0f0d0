import type { Page } from '@playwright/test';
import { test as base, expect, flush } from '../support/index.js';
import type { PageOptions } from '../support/site.js';

export { expect };

/** Plugins by name, each with its options. */
type Plugins = Record<string, object>;

/** The script tag's options and the page's `head` for these plugins. */
export const withPlugins = (plugins: Plugins, { options, head = '', ...rest }: PageOptions = {}) => ({
  ...rest,
  options: { plugins: Object.keys(plugins).join(' '), ...options },
  head: `<script>seenkitConfig = ${JSON.stringify(plugins)}</script>${head}`,
});

/** Waits for the plugins, and puts each one's API on the window under its name. */
export const pluginsReady = (page: Page, ...names: string[]) =>
  page.evaluate(async (all) => {
    for (const name of all) window[name] = await seenkit.plugin(name);
  }, names);

export const test = base.extend<{
  openWith(plugins: Plugins, body?: string, options?: PageOptions): Promise<void>;
  /** Sends what the page has logged, and gives the collector's events of one type. */
  arrived(type: string): Promise<Record<string, unknown>[]>;
}>({
  openWith: ({ open, page }, use) =>
    use(async (plugins, body = '<p>Text</p>', options = {}) => {
      await open(body, withPlugins(plugins, options));
      await pluginsReady(page, ...Object.keys(plugins));
    }),
  arrived: ({ page, gateway }, use) =>
    use(async (type) => {
      await flush(page);
      return gateway.events(type);
    }),
});

export const nextFrames = (page: Page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** A page script that defines `busy(ms)`, which blocks the main thread. */
export const BUSY =
  '<script>function busy(ms) { const end = performance.now() + ms; while (performance.now() < end); }</script>';
