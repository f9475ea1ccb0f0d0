import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { devices, type Locator, type Page } from '@playwright/test';
import { ADMIN_TOKEN, API_KEY, type Collector, startCollector } from '../support/collector.js';
import { test as base, expect } from '../support/index.js';

export { expect };

export const OTHER_KEY = 'other-site';
export const DAY_MS = 86_400_000;

const DESKTOP = devices['Desktop Firefox'].userAgent;
export const PHONE = devices['iPhone 15'].userAgent;
export const CRAWLER = 'Googlebot/2.1';

const ACCOUNT = 'test';
// The collector inherits this.
process.env.SEENKIT_CONNECT_KEY = `${ACCOUNT}:test-connect-secret`;

type Fields = Record<string, unknown>;

interface Dashboard extends Collector {
  /** As a desktop browser would, unless told otherwise. */
  send(events: Fields[], apiKey?: string, userAgent?: string): Promise<void>;
  importItems(items: Record<string, Fields>): Promise<void>;
  /** Opens the dashboard, signed in, with more of the address's fragment. */
  open(route?: string): Promise<void>;
}

export const event = (type: string, fields: Fields = {}) => ({
  id: randomUUID(),
  type,
  time: Date.now(),
  sessionId: 'session',
  viewId: 'view',
  anonUserId: 'visitor',
  ...fields,
});

/** An item's impressions, each by another visitor, of which the first few are clicked. */
export function seen(contentId: string, impressions: number, clicks = 0, fields: Fields = {}) {
  return Array.from({ length: impressions }, (_, index) => {
    const item = { collection: 'home', contentId, anonUserId: `visitor-${index}`, ...fields };
    const impression = event('impression', { ...item, trigger: 'viewable' });
    const click = event('action', {
      ...item,
      name: 'navigate',
      actionType: 'navigate',
      impressionId: impression.id,
    });
    return index < clicks ? [impression, click] : [impression];
  }).flat();
}

/** Reports cover a whole database, so each test gets its own collector. */
export const test = base.extend<{ dashboard: Dashboard }>({
  viewport: { width: 1280, height: 800 },
  locale: 'en-US',
  timezoneId: 'UTC',
  dashboard: async ({ page, pageErrors }, use) => {
    const collector = await startCollector('--api-key', OTHER_KEY);
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) pageErrors.push(message.text());
    });
    await use({
      ...collector,
      async send(events, apiKey = API_KEY, userAgent = DESKTOP) {
        const body = JSON.stringify({ v: 1, apiKey, sentAt: Date.now(), events });
        const response = await fetch(`${collector.url}/v1/events`, {
          method: 'POST',
          headers: { 'user-agent': userAgent },
          body,
        });
        expect(await response.json()).toEqual({ accepted: events.length, rejected: [] });
      },
      async importItems(items) {
        const response = await fetch(`${collector.url}/v1/connect/${ACCOUNT}/items/shop/product`, {
          method: 'POST',
          headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
          body: JSON.stringify({ items }),
        });
        expect(response.status).toBe(200);
      },
      open: async (route = '') =>
        void (await page.goto(`${collector.url}/dashboard/#token=${ADMIN_TOKEN}&${route}`)),
    });
    await collector.close();
  },
});

export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

export const tile = (page: Page, label: string) => page.locator(`dt:text-is("${label}") + dd`);

export const control = (page: Page, name: string) =>
  page.getByLabel(name, { exact: true }).and(page.locator('input, select'));

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

export const goTo = (page: Page, name: string) =>
  page.getByRole('navigation').getByRole('link', { name, exact: true }).click();

export async function visit(page: Page, name: string) {
  await goTo(page, name);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(name);
  await expect(page.locator('[aria-busy="false"] .card').first()).toBeVisible();
}

/** Clicks a button, and gives the file that it saves. */
export async function download(page: Page, name: string) {
  const saved = page.waitForEvent('download');
  await button(page, name).click();
  return readFile(await (await saved).path(), 'utf8');
}

/** Polls the text of a table's cells, row by row. */
export const expectRows = (within: Locator) =>
  expect.poll(() =>
    within
      .locator('tbody tr:not(.u-series)')
      .evaluateAll((rows) =>
        rows.map((row) =>
          [...row.children].map((cell) =>
            (cell.querySelector('summary') ?? cell).textContent.replace(/\s+/g, ' ').trim(),
          ),
        ),
      ),
  );
