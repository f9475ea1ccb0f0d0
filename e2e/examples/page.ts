import type { Page } from '@playwright/test';
import type { Gateway } from '../support/gateway.js';
import { expect } from '../support/index.js';

/** Sends all that a page's `<seen-tracker>` has logged, so that a test can also say what did not arrive. */
export async function flushElement(page: Page) {
  const remaining = () =>
    page.evaluate(async () => (await document.querySelector('seen-tracker')?.tracker?.flush())?.remaining);
  await expect.poll(remaining).toBe(0);
}

/** The stored impressions as `collection position id`, sorted, with one list for each view. */
export const impressionsByView = (gateway: Gateway) =>
  gateway.events('view').map(({ viewId }) =>
    gateway
      .events('impression')
      .filter((event) => event.viewId === viewId)
      .sort((a, b) => a.position - b.position)
      .map(({ collection, position, contentId }) => `${collection} ${position} ${contentId}`),
  );

/** The console's warnings and errors, which is where frameworks report trouble. */
export function watchConsole(page: Page) {
  const complaints: string[] = [];
  page.on('console', (message) => {
    // Lit always says so under a development server.
    const isNotice = message.text().startsWith('Lit is in dev mode');
    if (/^(warn|error)/.test(message.type()) && !isNotice) complaints.push(message.text());
  });
  return complaints;
}
