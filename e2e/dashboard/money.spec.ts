import { parse } from 'csv-parse/sync';
import {
  button,
  CRAWLER,
  card,
  control,
  download,
  event,
  expect,
  expectRows,
  seen,
  test,
} from './support.js';

const ADVERTISER = '=Acme, "Ltd"';

test('a statement goes from gross to billable, keeps its cut-off, and shows late arrivals @main', async ({
  page,
  dashboard,
}) => {
  // It is still April in UTC, and May in Berlin.
  const ad = { properties: { advertiser: ADVERTISER }, time: Date.parse('2024-04-30T22:30Z') };
  await dashboard.send([
    ...seen('lamp', 5, 2, ad),
    ...seen('lamp', 2, 0, ad).map((each) => ({ ...each, trigger: 'manual' })),
    ...seen('vase', 4, 0, { ...ad, insertionId: 'served-once' }),
    ...seen('rug', 7, 0, { ...ad, properties: { advertiser: 'Other' } }),
    ...seen('unsponsored', 9, 0, { time: ad.time }),
  ]);
  await dashboard.send(seen('lamp', 1, 0, ad), undefined, CRAWLER);
  await dashboard.open('page=billing&timeZone=Europe/Berlin');
  await expect(page).toHaveURL(/month=\d{4}-\d\d.*receivedBefore=\d{4}-/);
  await expect(page.getByText('Provisional')).toBeVisible();

  await dashboard.open('page=billing&month=2024-05&timeZone=Europe/Berlin');
  await button(page, 'Move cut-off to now').click();
  await expectRows(card(page, 'Advertisers')).toEqual([
    [ADVERTISER, '12', '1', '2', '3', '6', '2'],
    ['Other', '7', '0', '0', '0', '7', '0'],
  ]);
  await page.getByRole('link', { name: ADVERTISER }).click();
  const statement = card(page, 'Statement');
  const steps = statement.getByRole('table', { name: 'From gross to billable' }).locator('tbody td');
  await expect(steps).toHaveText(['12', '1', '2', '3', '6', '2']);
  await expect(statement).toContainText('May 1, 2024 to May 31, 2024 (Europe/Berlin)');
  await expect(statement).not.toContainText('Provisional');

  const receivedBefore = new URLSearchParams(new URL(page.url()).hash).get('receivedBefore');
  await expect.poll(() => Date.now()).toBeGreaterThan(Date.parse(receivedBefore));
  await dashboard.send(seen('@late', 3, 1, ad));
  await page.reload();
  await expect(steps).toHaveText('12 +3 15 1 0 1 2 0 2 3 0 3 6 +3 9 2 +1 3'.split(' '));

  const rows = parse(await download(page, 'Download statement as CSV'), { bom: true, columns: true });
  expect(rows.map((row) => [row.part, row.Item, row.gross, row.billable, row.billableClicks])).toEqual([
    ['line', 'lamp', '8', '5', '2'],
    ['line', 'vase', '4', '1', '0'],
    ['total', '', '12', '6', '2'],
    ['adjustment line', "'@late", '3', '3', '1'],
    ['adjustment total', '', '3', '3', '1'],
  ]);
  expect(rows[2]).toMatchObject({ advertiser: `'${ADVERTISER}`, month: '2024-05', receivedBefore });
  expect(rows[4].receivedFrom).toBe(receivedBefore);

  await page.emulateMedia({ media: 'print', colorScheme: 'dark' });
  await expect(page.locator('nav:visible, select:visible, .buttons:visible')).toHaveCount(0);
  await expect(statement).toHaveCSS('color', 'rgb(23, 33, 43)');
  await page.emulateMedia({ media: 'screen' });

  await control(page, 'Cut-off').fill('2024-06-08T02:00');
  await expect(page).toHaveURL(/receivedBefore=2024-06-08T00:00:00Z/);
  await expect(steps.first()).toHaveText('0');
  await page.goto(`${page.url()}&adjustedTo=${receivedBefore}`);
  await expect(statement).toContainText('+6 billable impressions and +2 billable clicks');
  await statement.getByRole('link', { name: 'vase' }).click();
  await expect(statement).toContainText('Partial: it counts only where Item is vase.');
  await page.goto(`${page.url()}&lines=contentId,day`);
  await expect(page.getByRole('alert')).toContainText('lines go by one dimension');
});

test('sales are split by credit and currency, and an id that is never seen is pointed out', async ({
  page,
  dashboard,
}) => {
  const earlier = { time: Date.now() - 1000 };
  const purchase = (anonUserId: string, contentId: string, price: number, currency: string) =>
    event('action', {
      name: 'purchase',
      actionType: 'purchase',
      anonUserId,
      cart: [{ contentId, price, currency }],
    });
  await dashboard.send([
    ...seen('/products/lamp', 2, 1, earlier),
    purchase('visitor-0', '/products/lamp', 19.99, 'EUR'),
    purchase('visitor-1', '/products/lamp', 10, 'EUR'),
    purchase('stranger', '/products/lamp', 3000, 'JPY'),
  ]);
  await dashboard.open('page=sales');
  await expectRows(card(page, 'Revenue')).toEqual([
    ['JPY', '¥0', '¥0', '¥3,000', '¥3,000'],
    ['EUR', '€19.99', '€10.00', '€0.00', '€29.99'],
  ]);
  await expect(card(page, 'Sold but never seen')).toHaveCount(0);

  await dashboard.send([purchase('visitor-0', 'SKU-7', 5, 'EUR')]);
  await control(page, 'Break down by').selectOption('Collection');
  await expect(card(page, 'Sold but never seen').locator('p:first-of-type code')).toHaveText([
    'SKU-7',
    '/products/lamp',
  ]);
  await expectRows(card(page, 'Sales')).toEqual([
    ['(none)', 'No credit', '¥3,000', 'JPY', '1', '1'],
    ['home', 'After a click', '€19.99', 'EUR', '1', '1'],
    ['home', 'After a view', '€10.00', 'EUR', '1', '1'],
    ['(none)', 'No credit', '€5.00', 'EUR', '1', '1'],
  ]);
});
