import { flush } from '../support/index.js';
import { expect, region, restOn, test } from './guide.js';

const DAY_MS = 86_400_000;

test.use({ guide: 'docs/guides/bill-an-advertiser.md' });

test('the guide gives its statement, its adjustment and a link for one advertiser', async ({
  reader,
  page,
  site,
  browser,
}) => {
  const ads = reader.block('1. Mark the ads', 'html');
  const serve = (path, body) => site.serve(body, { path, options: false, head: reader.tag });
  const shop = serve('/', ads);
  const office = serve(
    '/office',
    `<script>${reader.block('2. Leave out your own visits', 'js')}</script>${ads}`,
  );
  const CLOSE = '3. Close the month';
  const statement = async (cutOff) => {
    const period = `FROM=${Date.now() - DAY_MS} TO=${Date.now() + DAY_MS} CUT_OFF=${cutOff}`;
    return (await reader.run(`${period}\n${reader.block(CLOSE, 'sh', 1)}`)).replaceAll('\r', '');
  };
  async function visit(url) {
    const tab = await browser.newPage();
    await restOn(tab, url, 2);
    await flush(tab);
    await tab.close();
  }

  const staff = visit(office);
  await restOn(page, shop, 2);
  await page.getByText('Lamp').click();
  await restOn(page, shop, 2);
  await flush(page);
  await staff;
  const billed = reader.block(CLOSE, 'csv');
  await expect.poll(() => statement(Date.now())).toBe(billed);
  // The guide's own dates are well formed, and hold none of today's visits.
  const asWritten = await reader.run(reader.block(CLOSE, 'sh') + reader.block(CLOSE, 'sh', 1));
  expect(asWritten.split(/\r?\n/)[0]).toBe(billed.split('\n')[0]);

  await page.goto(reader.dashboard);
  await page.getByRole('link', { name: 'Billing', exact: true }).click();
  await page.getByLabel('Advertiser', { exact: true }).selectOption('acme');
  await expect(region(page, 'Statement').getByRole('row', { name: 'lamp' })).toContainText(
    /3\s*1\s*0\s*1\s*1\s*1/,
  );
  const kept = page.url();
  const cutOff = Date.now();

  await visit(shop);
  expect(await statement(cutOff)).toBe(billed);
  expect(await statement(Date.now())).toContain('lamp,4,1,0,1,2,1,');
  await page.goto('about:blank');
  await page.goto(kept);
  await expect(region(page, 'Statement').getByRole('row', { name: 'lamp' }).first()).toContainText(
    /3\s*1\s*0\s*1\s*1\s*1/,
  );
  await expect(region(page, 'Statement')).toContainText('Adjustment: +1 billable');

  const { token } = JSON.parse(await reader.run(reader.block('5. Let the advertiser look', 'sh')));
  await page.getByRole('link', { name: 'Share', exact: true }).click();
  await page.getByRole('button', { name: 'Make link' }).click();
  const link = await region(page, 'New link').locator('pre').textContent();
  for (const address of [link, `${reader.url}/dashboard/#share=${token}`]) {
    const advertiser = await browser.newPage();
    await advertiser.goto(address);
    await expect(advertiser.getByRole('row', { name: 'lamp' }).first()).toBeVisible();
    await expect(advertiser.locator('body')).not.toContainText(/rug|weave/);
    await advertiser.close();
  }
});
