import type { Frame, Page } from '@playwright/test';
import type { Gateway } from './gateway.js';
import { expect, flush } from './index.js';

const WITNESS = 'witness';

/**
 * Waits until an item added now, with a longer threshold than the test's own, has counted. Whatever else was going
 * to count has then done so, however busy the machine is.
 */
export async function outlast(page: Page | Frame, ms = 600) {
  await page.evaluate(
    ([name, timeThreshold]) =>
      new Promise((resolve) => {
        const witness = document.createElement('div');
        witness.style.cssText = 'position:fixed;top:0;right:0;width:4px;height:4px';
        const stop = window.seenkit.trackItem(
          witness,
          { contentId: `${Math.random()}` },
          { name, timeThreshold, occlusion: false },
        );
        witness.addEventListener('seen-impression', (event) => {
          event.stopPropagation();
          stop();
          witness.remove();
          resolve(undefined);
        });
        document.documentElement.append(witness);
      }),
    [WITNESS, ms] as const,
  );
  await flush(page);
}

/** The test's own events of a type, as the collector received them. */
export const received = (gateway: Gateway, type = 'impression') =>
  gateway.events(type).filter((event) => event.collection !== WITNESS);

export const seenIds = (gateway: Gateway, type?: string) =>
  received(gateway, type)
    .map((event) => event.contentId)
    .sort();

/** Exactly these have counted, and nothing else is about to. */
export async function expectSeen(page: Page | Frame, gateway: Gateway, ids: string[], outlastMs?: number) {
  await expect.poll(() => seenIds(gateway)).toEqual(expect.arrayContaining(ids));
  await outlast(page, outlastMs);
  expect(seenIds(gateway)).toEqual([...ids].sort());
}

/** Runs a change in the page, and returns the page's time just before it. */
export const at = (page: Page | Frame, change: string): Promise<number> =>
  page.evaluate(`(async () => { const time = Date.now(); ${change}; return time; })()`);

/** An item's first impression came no sooner than `ms` after `time`. Browsers round their clocks. */
export async function expectCountedAfter(gateway: Gateway, id: string, time: number, ms: number) {
  await expect.poll(() => seenIds(gateway)).toContain(id);
  const impression = received(gateway).find((event) => event.contentId === id);
  expect(impression?.time - time).toBeGreaterThanOrEqual(ms - 20);
}

/** Page-side helpers for scripts that must keep their own time. */
export const TIMING = `<script>
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const frames = async (count = 3) => { while (count--) await new Promise(requestAnimationFrame); };
  const block = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); };
  const $ = (selector) => document.querySelector(selector);
</script>`;
