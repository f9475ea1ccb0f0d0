import { ADMIN_TOKEN, API_KEY } from '../support/collector.js';
import { listen } from '../support/http.js';
import { button, card, control, download, expect, OTHER_KEY, seen, test, tile, visit } from './support.js';

const of = (advertiser: string) => ({ properties: { advertiser } });

test('a link shows one advertiser their own figures, until it is revoked', async ({
  page,
  context,
  dashboard,
}) => {
  await dashboard.send([...seen('lamp', 4, 1, of('acme')), ...seen('secret', 9, 0, of('rival'))]);
  await dashboard.send(seen('elsewhere', 2, 0, of('acme')), OTHER_KEY);
  await dashboard.open(`page=share&site=${API_KEY}&filter=property.advertiser:`);
  await control(page, 'Advertiser').selectOption('acme');
  await control(page, 'Name').fill('For Acme');
  await button(page, 'Make link').click();
  const link = await card(page, 'New link').locator('pre').textContent();

  const guest = await context.newPage();
  const faults: string[] = [];
  guest.on('response', (response) => {
    const { referer = '' } = response.request().headers();
    if (response.status() >= 400 || `${response.url()} ${referer}`.includes('seenkit_read'))
      faults.push(response.url());
  });
  await guest.goto(link);
  await expect(tile(guest, 'Impressions')).toHaveText('4');
  await expect(guest.getByRole('term')).toHaveText(['Impressions', 'Clicks', 'CTR', 'Actions']);
  const pages = ['Overview', 'Content', 'Breakdown', 'Billing', 'Sales'];
  await expect(guest.getByRole('navigation').getByRole('link')).toHaveText(pages);
  for (const name of pages) {
    await visit(guest, name);
    await button(guest, 'Add filter').click();
    await control(guest, 'Dimension').selectOption('Advertiser');
    await expect(guest.locator('datalist option')).toHaveAttribute('value', 'acme');
    await expect(guest.locator('body')).not.toContainText(
      /secret|rival|elsewhere|other-site|For Acme|Sign out/,
    );
  }
  await visit(guest, 'Billing');
  await guest.reload();
  expect(await download(guest, 'Download statement as CSV')).toContain('total,,4,0,0,0,4,1,acme,test-key');
  await guest.evaluate(() =>
    addEventListener('beforeprint', () => Object.assign(window, { printed: location.href })),
  );
  await guest.pdf();
  expect(await guest.evaluate('printed')).not.toContain('seenkit_read');
  await expect(guest).toHaveURL(/share=seenkit_read/);
  await guest.goto(`${link}&page=share&site=${OTHER_KEY}`);
  await expect(tile(guest, 'Impressions')).toHaveText('4');
  expect(faults).toEqual([]);

  await button(page, 'Revoke For Acme').click();
  await button(page, 'Revoke for good').click();
  await expect(page.getByText('No links yet.')).toBeVisible();
  await expect(card(page, 'New link')).toHaveCount(0);
  await guest.getByRole('link', { name: 'Content' }).click();
  await expect(guest.getByRole('heading')).toHaveText('This link no longer works');
});

test("a link, live or expired, leaves the admin's sign-in in the same tab alone", async ({
  page,
  dashboard,
}) => {
  async function tokenFor(grant: object) {
    const response = await fetch(`${dashboard.url}/v1/tokens`, {
      method: 'POST',
      headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
      body: JSON.stringify({ name: 'a', role: 'read', filter: ['property.advertiser:acme'], ...grant }),
    });
    return (await response.json()).token;
  }
  await dashboard.send([...seen('lamp', 4, 0, of('acme')), ...seen('vase', 9)]);
  const expiresAt = Date.now() + 2000;
  const [expiring, lasting] = [await tokenFor({ expiresAt }), await tokenFor({})];
  await dashboard.open();
  await expect(tile(page, 'Impressions')).toHaveText('13');
  for (const key of ['share', 'token']) {
    await page.goto(`${dashboard.url}/dashboard/#${key}=${lasting}`);
    await expect(tile(page, 'Impressions')).toHaveText('4');
    await page.goBack();
    await expect(tile(page, 'Impressions')).toHaveText('13');
  }
  const narrower = await tokenFor({ filter: ['collection:home', 'property.advertiser:acme'] });
  await page.goto(`${dashboard.url}/dashboard/#share=${narrower}&page=billing`);
  await expect(card(page, 'Statement').getByRole('heading')).toHaveText('acme');
  await page.goto(`${dashboard.url}/dashboard/#share=${await tokenFor({ filter: [] })}`);
  for (const name of ['Ranking', 'Engagement', 'Performance', 'Errors', 'Delivery']) await visit(page, name);
  await expect(page.getByRole('link', { name: /Live|Share|Install/ })).toHaveCount(0);
  await expect.poll(() => Date.now()).toBeGreaterThan(expiresAt);
  await page.goto(`${dashboard.url}/dashboard/#share=${expiring}`);
  await expect(page.getByRole('heading')).toHaveText('This link no longer works');
  await page.goto(`${dashboard.url}/dashboard/`);
  await expect(tile(page, 'Impressions')).toHaveText('13');
});

test('the bookmarklets set up a site without a tag, and show figures on one with it', async ({
  page,
  context,
  dashboard,
}) => {
  await dashboard.send(seen('lamp', 40, 10));
  await dashboard.open('page=install');
  await button(page, 'Make a figures bookmarklet').click();
  const codeOf = (name: string) => page.getByRole('link', { name }).getAttribute('href');
  const [picker, figures] = [await codeOf('Seenkit set-up'), await codeOf('Seenkit figures')];
  expect(figures).not.toContain(ADMIN_TOKEN);
  const [tag, markup] = await page.locator('ol pre').allTextContents();
  const cards = ['a', 'b', 'c'].map((id) => `<li class="product"><a href="/${id}">Product ${id}</a></li>`);
  const site = await listen(({ url }, response) =>
    response
      .writeHead(200, { 'content-type': 'text/html' })
      .end(`<!doctype html>${url === '/tagged' ? tag + markup : `<ul>${cards.join('')}</ul>`}`),
  );
  const shop = await context.newPage();
  const run = (code: string) => shop.evaluate((address) => location.assign(address), code);

  await shop.goto(site.url);
  await run(picker);
  await expect(shop.locator('seenkit-xray')).toBeAttached();
  await expect(async () => {
    await shop.mouse.click(80, 25);
    await expect(shop.getByText(/data-selector="\.product"/)).toContainText(`data-api-key="${API_KEY}"`, {
      timeout: 500,
    });
  }).toPass();
  await shop.goto('about:blank');
  expect(await dashboard.stored()).toHaveLength(50);

  await shop.goto(`${site.url}/tagged`);
  await run(figures);
  await expect(shop.getByText(/2[45](\.\d)?%/).first()).toBeVisible();
  await shop.close();
  site.close();
});
