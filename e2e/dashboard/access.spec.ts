import { ADMIN_TOKEN, API_KEY } from '../support/collector.js';
import { listen } from '../support/http.js';
import { expect, seen, test, tile } from './support.js';

test('a link signs in, leaves no token in the address, and lasts until signing out @main', async ({
  page,
  dashboard,
}) => {
  await dashboard.send(seen('lamp', 3));
  await dashboard.open('range=7d');
  await expect(tile(page, 'Impressions')).toHaveText('3');
  expect(page.url()).toBe(`${dashboard.url}/dashboard/#range=7d`);

  await page.reload();
  await expect(tile(page, 'Impressions')).toHaveText('3');
  await expect(page.getByLabel('Time range')).toHaveValue('7d');

  await page.getByRole('button', { name: 'Sign out' }).click();
  await expect(page.getByText('lamp')).toHaveCount(0);
  await page.reload();
  await expect(page.getByLabel('Admin token')).toBeFocused();
});

test('the form refuses wrong tokens and takes the right one as pasted', async ({ page, dashboard }) => {
  await dashboard.send(seen('lamp', 3));
  await page.goto(dashboard.url);
  const enter = async (token: string) => {
    await page.getByLabel('Admin token').fill(token);
    await page.keyboard.press('Enter');
  };
  for (const wrong of [API_KEY, 'пароль']) {
    await enter(wrong);
    await expect(page.getByRole('alert')).toHaveText('The collector did not accept that token.');
    await expect(page.getByLabel('Admin token')).toBeFocused();
  }
  await enter(` ${ADMIN_TOKEN} `);
  await expect(tile(page, 'Impressions')).toHaveText('3');
});

test('it works where storage is denied', async ({ page, dashboard }) => {
  await page.addInitScript(() => {
    for (const area of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, area, {
        get() {
          throw new DOMException('Denied', 'SecurityError');
        },
      });
    }
  });
  await dashboard.send(seen('lamp', 3));
  await dashboard.open();
  await page.getByLabel('Theme').selectOption('dark');
  await expect(tile(page, 'Impressions')).toHaveText('3');
});

test('it works behind a proxy that adds a prefix', async ({ page, dashboard }) => {
  const proxy = await listen(async (request, response) => {
    if (!request.url.startsWith('/stats/')) return response.writeHead(404).end();
    const reply = await dashboard.read(request.url.slice('/stats'.length));
    response
      .writeHead(reply.status, { 'content-type': reply.headers.get('content-type') })
      .end(await reply.text());
  });
  await page.goto(`${proxy.url}/stats/dashboard/#token=${ADMIN_TOKEN}`);
  await expect(page.locator('pre').first()).toContainText(`data-endpoint="${proxy.url}/stats/v1/events"`);
  await page.close();
  proxy.close();
});

test("the empty state's snippets, pasted into a page, bring the first report", async ({
  page,
  context,
  dashboard,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await dashboard.open();
  await expect(page.getByRole('heading', { name: 'No events yet' })).toBeVisible();
  let html = '<!doctype html>';
  for (const snippet of await page.locator('ol seenkit-snippet').all()) {
    await snippet.getByRole('button', { name: 'Copy' }).click();
    await expect(snippet.getByRole('status')).toHaveText('Copied');
    html += await page.evaluate(() => navigator.clipboard.readText());
  }

  const site = await listen((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(html),
  );
  await (await context.newPage()).goto(site.url);
  await expect.poll(async () => (await dashboard.stored()).map(({ type }) => type)).toContain('impression');
  site.close();
  await page.reload();
  await expect(page.getByRole('cell', { name: 'lamp' })).toBeVisible();
});

test('the empty state gives way to the reports by itself', async ({ page, dashboard }) => {
  await dashboard.open();
  await expect(page.getByRole('heading', { name: 'No events yet' })).toBeVisible();
  await dashboard.send(seen('lamp', 2));
  await expect(tile(page, 'Impressions')).toHaveText('2');
});

test('an outage is named, keeps the last figures, and ends by itself', async ({ page, dashboard }) => {
  await dashboard.send(seen('lamp', 1));
  await dashboard.open('page=live');
  await expect(page.getByText('lamp · home')).toBeVisible();
  await page.route('**/v1/**', (route) => route.abort());
  await expect(page.getByRole('alert')).toContainText(
    'The collector is not answering. These figures are from',
  );
  await expect(page.getByText('lamp · home')).toBeVisible();

  await page.getByRole('link', { name: 'Overview' }).click();
  await expect(page.getByRole('alert')).toHaveText('The collector is not answering.');
  await expect(page.getByText('lamp · home')).toHaveCount(0);
  await page.unrouteAll();
  await expect(tile(page, 'Impressions')).toHaveText('1');
  await expect(page.getByRole('alert')).toHaveCount(0);
});
