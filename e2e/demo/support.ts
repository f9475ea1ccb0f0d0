import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { type Demo, startDemo } from '../../demo/server/demo.js';
import { test as base, expect } from '../support/index.js';

export { expect };

interface TestDemo extends Demo {
  /** The collector's events of one type. */
  stored(type?: string): Promise<Record<string, unknown>[]>;
  /** The ids of a collection's stored impressions, sorted. */
  seenIn(collection: string): Promise<string[]>;
}

export const test = base.extend<{ demo: TestDemo }>({
  viewport: { width: 1440, height: 900 },
  demo: async ({ context, pageErrors: _checkedAfterTheTest }, use) => {
    const dataDir = await mkdtemp(join(tmpdir(), 'seenkit-'));
    const demo = await startDemo({ dataDir });
    const hosts = new Set<string>();
    context.on('request', (request) => hosts.add(new URL(request.url().replace('blob:', '')).hostname));

    async function stored(type?: string) {
      const response = await fetch(`${demo.collector.url}/v1/export?format=ndjson`, {
        headers: { authorization: `Bearer ${demo.collector.adminToken}` },
      });
      const events = ((await response.text()).match(/.+/g) ?? []).map((line) => JSON.parse(line));
      return events.filter((event) => !type || event.type === type);
    }
    const seenIn = async (collection: string) =>
      (await stored('impression'))
        .filter((event) => event.collection === collection)
        .map((event) => event.contentId)
        .sort();

    await use({ ...demo, stored, seenIn });
    await demo.stop();
    await rm(dataDir, { recursive: true, force: true });
    expect([...hosts], 'the demo uses local assets only').toEqual(['127.0.0.1']);
  },
});

export const press = (page: Page, name: string) => page.getByRole('button', { name }).click();

export async function openShop(page: Page, demo: Demo, choice = 'Allow all') {
  await page.goto(demo.url);
  await press(page, choice);
}

export const centre = (page: Page, selector: string) =>
  page.locator(selector).evaluate((element) => element.scrollIntoView({ block: 'center' }));

export const flushShop = (page: Page) =>
  expect
    .poll(() =>
      page.locator('seen-tracker').evaluate(async ({ tracker }) => (await tracker.flush()).remaining),
    )
    .toBe(0);
