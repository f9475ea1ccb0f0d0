import {
  button,
  card,
  control,
  DAY_MS,
  download,
  event,
  expect,
  expectRows,
  goTo,
  OTHER_KEY,
  seen,
  test,
  tile,
} from './support.js';

const firstCells = (page) => card(page, 'Content').locator('tbody td:first-child');

test('the overview shows the totals, both charts and the items @main', async ({ page, dashboard }) => {
  await dashboard.send([
    event('view', { url: 'https://shop.test/', anonUserId: 'visitor-0' }),
    ...seen('lamp', 10, 4, { position: 0 }),
    ...seen('vase', 6, 0, { position: 1 }),
  ]);
  await dashboard.open();
  for (const [label, value] of Object.entries({
    Impressions: '16',
    CTR: '25.0%',
    Views: '1',
    Visitors: '10',
  })) {
    await expect(tile(page, label)).toHaveText(value);
  }
  await expectRows(card(page, 'Content')).toEqual([
    ['lamp', 'home', '10', '10', '4', '40.0%', '–', '–'],
    ['vase', 'home', '6', '6', '0', '0.0%', '–', '–'],
  ]);

  const positions = card(page, 'CTR by position');
  await positions.locator('.u-over').hover({ position: { x: 2, y: 50 } });
  await expect(positions.locator('.u-value')).toHaveText(['0', '40.0%']);
  await positions.getByText('Show the figures').click();
  await expectRows(positions).toEqual([
    ['0', '10', '4', '40.0%'],
    ['1', '6', '0', '0.0%'],
  ]);
});

test('the time series shows a quiet day as zero', async ({ page, dashboard }) => {
  const noon = (day: number) => ({ time: Date.parse(`2024-05-0${day}T12:00Z`) });
  await dashboard.send([
    ...seen('lamp', 5, 2, noon(1)),
    ...seen('lamp', 7, 0, noon(5)),
    ...seen('lamp', 1, 0, noon(6)),
  ]);
  await dashboard.open();
  await page.getByLabel('Time range').selectOption('Choose dates');
  await page.getByLabel('First day').fill('2024-05-01');
  await page.getByLabel('Last day').fill('2024-05-05');
  await expect(tile(page, 'Impressions')).toHaveText('12');

  const traffic = card(page, 'Traffic');
  await traffic.locator('.u-over').hover({ position: { x: 2, y: 50 } });
  await expect(traffic.locator('.u-value')).toHaveText(['May 1, 2024', '5', '2', '0']);
  await traffic.locator('.u-over').hover();
  await expect(traffic.locator('.u-value')).toHaveText(['May 3, 2024', '0', '0', '0']);
  await traffic.locator('.u-over').click({ position: { x: 2, y: 50 } });
  await expect(tile(page, 'Impressions'), 'a click opens that day').toHaveText('5');
  await expect(page.getByLabel('Last day')).toHaveValue('2024-05-01');

  await page.getByLabel('First day').fill('2024-06-01');
  await expect(page.getByRole('alert')).toHaveText('The first day is after the last.');
});

test('range, site and collection narrow the reports and their CSV, and Back undoes a step', async ({
  page,
  dashboard,
}) => {
  await dashboard.send([
    ...seen('lamp', 4),
    ...seen('vase', 3, 0, { collection: 'search & sale' }),
    ...seen('old', 2, 0, { time: Date.now() - 3 * DAY_MS }),
  ]);
  await dashboard.send(seen('elsewhere', 1), OTHER_KEY);
  await dashboard.open('page=content');
  await expect(firstCells(page)).toHaveText(['lamp', 'vase', 'elsewhere']);
  await page.getByLabel('Time range').selectOption('Last 7 days');
  await expect(firstCells(page)).toHaveText(['lamp', 'vase', 'old', 'elsewhere']);
  await page.getByLabel('Site').selectOption(OTHER_KEY);
  await expect(firstCells(page)).toHaveText(['elsewhere']);
  await page.goBack();
  await expect(page.getByLabel('Site')).toHaveValue('');
  await control(page, 'Collection').selectOption('search & sale');
  await expect(firstCells(page)).toHaveText(['vase']);

  const csv = await download(page, 'Download Content as CSV');
  expect(csv).toMatch(/^\ufeffcollection,/);
  expect(csv.trim().split(/\r?\n/).slice(1)).toEqual([expect.stringMatching(/^search & sale,vase,3,/)]);
});

test('a slow answer for an earlier choice does not replace a later one', async ({ page, dashboard }) => {
  await dashboard.send([...seen('lamp', 4), ...seen('old', 2, 0, { time: Date.now() - 3 * DAY_MS })]);
  await dashboard.open();
  await expect(tile(page, 'Impressions')).toHaveText('4');
  const held = new Promise((resolve) => page.route('**/reports/summary*', resolve, { times: 1 }));
  await page.getByLabel('Time range').selectOption('Last hour');
  await held;
  const cancelled = page.waitForEvent('requestfailed', (request) => request.url().includes('summary'));
  await page.getByLabel('Time range').selectOption('All time');
  await cancelled;
  await expect(tile(page, 'Impressions')).toHaveText('6');
});

test('sorting, searching and paging cover the rows that are not on screen', async ({ page, dashboard }) => {
  const item = (index: number) => `item-${String(index).padStart(4, '0')}`;
  await dashboard.send(
    Array.from({ length: 1100 }, (_, index) => seen(item(index), 1, Number(index === 1077))).flat(),
  );
  await dashboard.open('page=content');
  await expect(firstCells(page)).toHaveCount(20);
  await button(page, 'Next rows of Content').click();
  await expect(firstCells(page).first()).toHaveText('item-0020');
  await expect(page.getByText('Rows 21–40')).toBeVisible();
  await button(page, 'CTR').click();
  await expect(firstCells(page).first()).toHaveText('item-1077');

  await page.getByRole('searchbox').pressSequentially('ITEM-109');
  await expect(firstCells(page)).toHaveCount(10);
  await page.keyboard.type('9');
  await expect(firstCells(page)).toHaveText(['item-1099']);
  await page.keyboard.type('9');
  await expect(page.getByText('No row matches.')).toBeVisible();
  await expect(page.getByRole('searchbox')).toBeFocused();
});

test('content and pages group by an imported field', async ({ page, dashboard }) => {
  await dashboard.send([
    ...seen('lamp', 4, 1),
    ...seen('bulb', 1),
    event('view', { url: 'https://shop.test/lamp' }),
    event('connection', { scope: 'shop', name: 'product', value: 'lamp' }),
  ]);
  await dashboard.importItems({ lamp: { department: 'Lighting' }, bulb: { department: 'Lighting' } });
  await dashboard.open('page=content');
  await page.getByLabel('Group').selectOption('By department (shop/product, content id)');
  await expectRows(card(page, 'Content')).toEqual([['Lighting', '5', '4', '1', '20.0%', '–', '–']]);
  await goTo(page, 'Engagement');
  await card(page, 'Pages').waitFor();
  await page.getByLabel('Group').selectOption('By department (shop/product, connection)');
  await expectRows(card(page, 'Pages')).toEqual([['Lighting', '1', '1', '–', '–', '–']]);
});

test('engagement, performance, errors and delivery show what was sent', async ({ page, dashboard }) => {
  const url = 'https://shop.test/sale';
  await dashboard.send([
    event('view', { url }),
    event('view-end', { url, durationMs: 200_000, activeMs: 55_000, scrollDepth: 80 }),
    event('vital', { name: 'LCP', value: 1250, rating: 'good' }),
    event('vital', { name: 'CLS', value: 0.3, rating: 'poor' }),
    event('request', { method: 'POST', url: 'https://shop.test/pay', status: 500, durationMs: 840 }),
    event('timer', { name: 'Search', kind: 'timer', durationMs: 2000, interactiveMs: 300 }),
    event('error', { message: 'Out of clay', stack: 'at throwPot (wheel.js:1)', count: 3, url }),
    event('dropped', { reason: 'overflow', count: 7 }),
  ]);
  await dashboard.open('page=engagement');
  await expectRows(card(page, 'Pages')).toEqual([[url, '1', '1', '55 s', '3 min 20 s', '80.0%']]);

  await goTo(page, 'Performance');
  await expect(card(page, 'Web vitals').locator('dl > div', { hasText: 'LCP' })).toContainText(
    /1\.25 s\s+100\.0% good/,
  );
  await expect(card(page, 'Web vitals').locator('dl > div', { hasText: 'CLS' })).toContainText(
    /0\.3\s+0\.0% good/,
  );
  await expectRows(card(page, 'Requests')).toEqual([
    ['https://shop.test/pay', 'POST', '1', '1', '840 ms', '840 ms', '840 ms'],
  ]);
  await expectRows(card(page, 'Timers')).toEqual([['Search', 'timer', '1', '2 s', '2 s', '2 s', '300 ms']]);

  await goTo(page, 'Errors');
  await expectRows(card(page, 'Errors')).toEqual([['Out of clay', '3', '1', expect.any(String)]]);
  await page.getByText('Out of clay').click();
  await expect(page.getByText('at throwPot')).toBeVisible();

  await goTo(page, 'Delivery');
  await expect(tile(page, 'Events stored')).toHaveText('8');
  await expect(tile(page, 'Events dropped by browsers')).toHaveText('7');
});

test('the live view takes in new events, keeps an opened one open, and pauses', async ({
  page,
  dashboard,
}) => {
  await page.clock.install();
  await dashboard.send(seen('lamp', 1));
  await dashboard.open('page=live');
  const lines = card(page, 'Latest events').locator('summary span');
  await lines.click();
  await dashboard.send([event('from-the-future', { name: 'teleport', url: { not: 'text' } })]);
  await expect(lines).toHaveText(['teleport', 'lamp · home']);
  await expect(page.getByText('"trigger": "viewable"')).toBeVisible();

  await page.getByRole('button', { name: 'Pause updates' }).click();
  await dashboard.send(seen('vase', 1));
  const request = page.waitForRequest('**/v1/scope', { timeout: 500 }).catch(() => 'none');
  await page.clock.runFor(120_000);
  expect(await request).toBe('none');
  await page.getByRole('button', { name: 'Resume updates' }).click();
  await expect(lines.first()).toHaveText('vase · home');
});
