import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '../support/index.js';
import { flushElement, impressionsByView, watchConsole } from './page.js';
import { run, test, writeFiles } from './project.js';

/** Three rows of two cards fit in the window. */
const POSITIONS = [0, 1, 2, 3, 4, 5];

test('the Vue example type-checks, and wrong attributes do not', async ({ installExample }) => {
  const folder = await installExample('vue');
  await writeFiles(folder, {
    'src/Mistakes.vue': `
      <script setup lang="ts"></script>
      <template>
        <!-- @vue-expect-error -->
        <seen-collection repeat="always" />
        <!-- @vue-expect-error -->
        <seen-item content-name="lamp" />
        <!-- @vue-expect-error -->
        <seen-action />
        <seen-tracker dwell :user-tracking="false" time-threshold="2s" class="shop" />
      </template>`,
  });
  expect(await run(folder, 'npm', 'run', '--silent', 'types')).toBe('');
  await rm(join(folder, 'src/Mistakes.vue'));
});

test('bound attributes give consent, ids and properties, and a re-sorted list has new positions', async ({
  page,
  gateway,
  startExample,
}) => {
  const complaints = watchConsole(page);
  const cheapest = POSITIONS.map((position) => `catalogue ${position} product-${position}`);
  const dearest = POSITIONS.map((position) => `catalogue ${position} product-${39 - position}`);
  await page.goto(await startExample('vue'));

  await expect(page.locator('.seen')).toHaveCount(6);
  expect(gateway.requests).toEqual([]);
  await page.getByLabel('Allow analytics').check();
  await expect.poll(() => impressionsByView(gateway)).toEqual([cheapest]);

  await page.getByLabel('Dearest first').check();
  await expect(page.locator('.seen')).toHaveCount(12);
  await page.getByRole('button').first().click();
  await flushElement(page);

  expect(impressionsByView(gateway).map((view) => view.sort())).toEqual([[...cheapest, ...dearest].sort()]);
  const impression = gateway.events('impression').find(({ contentId }) => contentId === 'product-39');
  expect(impression?.properties).toEqual({ price: 49 });
  expect(gateway.events('action')).toMatchObject([
    { actionType: 'add-to-cart', impressionId: impression?.id },
  ]);
  expect(complaints).toEqual([]);
});
