import AxeBuilder from '@axe-core/playwright';
import { button, card, control, event, expect, seen, test, tile, visit } from './support.js';

const PAGES = [
  'Overview',
  'Live',
  'Content',
  'Breakdown',
  'Ranking',
  'Engagement',
  'Billing',
  'Sales',
  'Performance',
  'Errors',
  'Delivery',
  'Share',
];

const everywhere = (text: string) => [
  ...seen(text, 2, 1, { collection: text, position: 0, properties: { advertiser: text, variant: text } }),
  event('action', {
    actionType: 'purchase',
    name: 'purchase',
    cart: [{ contentId: `${text}!`, price: 5, currency: 'EUR' }],
  }),
  event('view', { url: text }),
  event('vital', { name: text, value: 1, rating: text }),
  event('request', { method: text, url: text, status: 200, durationMs: 1 }),
  event('timer', { name: text, kind: text, durationMs: 1 }),
  event('error', { message: text, stack: text, url: text }),
  event('dropped', { reason: text, count: 1 }),
  event(text, { name: text }),
];

test("a visitor's text stays text on every page", async ({ page, dashboard }) => {
  const markup = '"><b class=planted>bold</b>';
  await dashboard.send(everywhere(markup));
  await dashboard.open();
  for (const name of PAGES) {
    await visit(page, name);
    await expect(page.locator('main')).toContainText(markup);
    await expect(page.locator('.planted, main a:not([href^="#"])')).toHaveCount(0);
  }
});

test('no page is wider than a phone, even with long unbroken text', async ({ page, dashboard }) => {
  await page.setViewportSize({ width: 340, height: 700 });
  await dashboard.send(everywhere('W'.repeat(400)));
  await dashboard.open();
  for (const name of [...PAGES, 'Install']) {
    await visit(page, name);
    await expect(page.getByRole('link', { name, exact: true })).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(340);
  }
  await visit(page, 'Billing');
  await card(page, 'Advertisers').getByRole('link').click();
  await expect(card(page, 'Statement')).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth), 'a statement').toBe(340);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing on any page in the ${colorScheme} theme`, async ({ page, dashboard }) => {
    test.slow();
    async function check(name: string) {
      // The dashboard has no frames, for which the other mode opens a second page.
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .options({ resultTypes: ['violations'] })
        .analyze();
      const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      expect.soft(found, name).toEqual([]);
    }
    await page.emulateMedia({ colorScheme });
    await dashboard.send([
      ...everywhere('acme'),
      ...seen('lamp', 40, 30, { position: 0, properties: { variant: 'control' } }),
      ...seen('vase', 40, 1, { position: 0, properties: { variant: 'new' } }),
    ]);
    await page.goto(`${dashboard.url}/dashboard/`);
    await check('Sign in');
    await dashboard.open('compare=previous&exclude=collection:none');
    for (const name of ['Install', ...PAGES]) {
      await visit(page, name);
      if (name === 'Breakdown') await button(page, 'Add filter').click();
      if (name === 'Share') {
        await button(page, 'Make link').click();
        await button(page, 'Revoke acme').click();
      }
      await check(name);
    }
    const link = await card(page, 'New link').locator('pre').textContent();
    await page.setViewportSize({ width: 375, height: 700 });
    await page.goto(`${link}&page=billing&receivedBefore=2024-01-01`);
    await card(page, 'Statement').waitFor();
    await check("An advertiser's statement on a phone");
    await page.goto(`${dashboard.url}/dashboard/#share=seenkit_read_0`);
    await page.getByText('This link no longer works').waitFor();
    await check('An ended link');
  });
}

test('the keyboard alone reaches a report and sorts it', async ({ page, dashboard }) => {
  const dwelt = seen('item-2', 2, 1);
  await dashboard.send([
    ...seen('item-10', 10, 1),
    ...seen('item-9', 9, 6),
    ...dwelt,
    event('exposure', {
      collection: 'home',
      contentId: 'item-2',
      impressionId: dwelt[0].id,
      visibleMs: 1500,
    }),
  ]);
  await dashboard.open();
  await expect(tile(page, 'Impressions')).toHaveText('21');
  async function press(target) {
    await target.waitFor();
    await expect(async () => {
      await page.keyboard.press('Tab');
      expect(await target.evaluate((element) => element.matches(':focus-visible'))).toBe(true);
    }).toPass({ intervals: [0], timeout: 15_000 });
    await page.keyboard.press('Enter');
  }
  const heading = (name: string) => card(page, 'Content').getByRole('columnheader', { name });
  const items = card(page, 'Content').locator('tbody td:first-child');

  await press(page.getByRole('link', { name: 'Content' }));
  await control(page, 'Collection').waitFor();
  await press(heading('Item').getByRole('button'));
  await expect(items).toHaveText(['item-10', 'item-2', 'item-9']);
  await press(heading('CTR').getByRole('button'));
  await expect(items).toHaveText(['item-9', 'item-2', 'item-10']);
  await expect(heading('CTR')).toHaveAttribute('aria-sort', 'descending');
  await page.keyboard.press('Space');
  await expect(items).toHaveText(['item-10', 'item-2', 'item-9']);

  await press(heading('Dwell').getByRole('button'));
  await expect(items.first()).toHaveText('item-2');
  await page.keyboard.press('Space');
  await expect(heading('Dwell')).toHaveAttribute('aria-sort', 'ascending');
  await expect(items.first(), 'rows without a value stay last').toHaveText('item-2');
});

test('dark mode follows the system until a theme is chosen, and charts follow it', async ({
  page,
  dashboard,
}) => {
  await dashboard.send(seen('lamp', 1));
  await dashboard.open();
  const [LIGHT, DARK] = ['rgb(244, 246, 248)', 'rgb(15, 20, 26)'];
  const body = page.locator('body');
  const picture = () =>
    page
      .locator('canvas')
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  await expect(body).toHaveCSS('background-color', LIGHT);
  const lightChart = await picture();

  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(body).toHaveCSS('background-color', DARK);
  await expect.poll(picture).not.toBe(lightChart);

  await page.getByLabel('Theme').selectOption('Light');
  await page.reload();
  await expect(page.getByLabel('Theme')).toHaveValue('light');
  await expect(body).toHaveCSS('background-color', LIGHT);
});
