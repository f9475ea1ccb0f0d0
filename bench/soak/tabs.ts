import type { BrowserContext, Page } from '@playwright/test';
import type { Tracker } from '../../src/tracker/plugin-types.js';

export const CALLS = ['impressions', 'actions', 'collection'] as const;

/** The first two happen in the task that logs. `close` follows as soon as the browser can be told. */
export type Exit = 'reload' | 'navigate' | 'close';

/** Events numbered from `first`. Each has the content id `n` plus its number. */
export interface Burst {
  first: number;
  count: number;
  call: (typeof CALLS)[number];
  exit?: Exit;
}

function logInPage({ first, count, call, exit }: Burst): void {
  const tracker = window.seenkit as Tracker;
  const contents = Array.from({ length: count }, (_, offset) => ({ contentId: `n${first + offset}` }));
  if (call === 'collection') tracker.onCollectionUpdated('soak', contents);
  else if (call === 'actions') for (const content of contents) tracker.onAction('like', content);
  else for (const content of contents) tracker.onImpression(content);
  if (exit === 'reload') location.reload();
  if (exit === 'navigate') location.assign(`/?after=${first}`);
}

export async function openTab(context: BrowserContext, url: string): Promise<Page> {
  const tab = await context.newPage();
  await tab.goto(url);
  return tab;
}

const hasBeenShown = (): boolean =>
  performance.getEntriesByType('visibility-state').some(({ name }) => name === 'visible');

/** A page that was reloaded in the background is no visit until it is shown, and by design sends no impression. */
export async function showOnce(tab: Page): Promise<void> {
  if (await tab.evaluate(hasBeenShown)) return;
  await tab.bringToFront();
  await tab.waitForFunction(hasBeenShown);
}

/** Returns once the exit is over. The next burst may then come before the new page's worker has started. */
export async function logBurst(tab: Page, burst: Burst): Promise<void> {
  const isLeaving = burst.exit === 'reload' || burst.exit === 'navigate';
  await Promise.all([isLeaving && tab.waitForEvent('load'), tab.evaluate(logInPage, burst)]);
  if (burst.exit === 'close') await tab.close();
}
