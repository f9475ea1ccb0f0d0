import { randomUUID } from 'node:crypto';
import { localize, snippet } from '../docs/snippets.js';
import { ADMIN_TOKEN } from '../support/collector.js';
import { API_KEY, flush, item, spacer } from '../support/index.js';
import { test as base, expect, withPlugins } from './support.js';

const DAY_MS = 86_400_000;

const panel = (page) => page.getByRole('complementary', { name: 'Seenkit X-ray' });
const labels = (page) => page.locator('seenkit-xray .outline .reason');

function seen(fields, impressions, clicks = 0) {
  return Array.from({ length: impressions }, (_, index) => {
    const impression = { id: randomUUID(), type: 'impression', time: Date.now(), ...fields };
    const click = { ...impression, id: randomUUID(), type: 'action', actionType: 'navigate' };
    return index < clicks ? [impression, { ...click, impressionId: impression.id }] : [impression];
  }).flat();
}

const test = base.extend({
  admin: ({ collector }, use) =>
    use(async (method, path, body) => {
      const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
      const reply = await fetch(collector.url + path, { method, headers, body: JSON.stringify(body) });
      expect(reply.ok).toBe(true);
      return reply.json().catch(() => {});
    }),
  store: ({ admin }, use) =>
    use((...events) => admin('POST', '/v1/events', { v: 1, apiKey: API_KEY, events })),
  grant: ({ admin }, use) =>
    use((fields) => admin('POST', '/v1/tokens', { name: 'X-ray', role: 'read', apiKey: API_KEY, ...fields })),
  show: ({ page, collector }, use) =>
    use((token, address = collector.url) =>
      page.evaluate((options) => xray.showFigures(options), { token, collector: address }),
    ),
});

/** So that the test's own visit adds nothing to the figures. */
const NEVER_COUNTS = { options: { 'time-threshold': '1min' } };

test("the docs' bookmarklet shows each item's figures, and the token is in no URL, event or storage", async ({
  open,
  page,
  collector,
  gateway,
  store,
  grant,
}) => {
  const [shelf, other] = [randomUUID(), randomUUID()];
  const odd = '/a?b=1&c:d, é+';
  await store(
    ...seen({ collection: shelf, contentId: 'lamp' }, 4, 1),
    ...seen({ collection: shelf, contentId: 'lamp', time: Date.now() - 10 * DAY_MS }, 1196, 2),
    ...seen({ collection: shelf, contentId: 'lamp', time: Date.now() - 40 * DAY_MS }, 7),
    ...seen({ collection: other, contentId: 'lamp' }, 2, 2),
    ...seen({ collection: shelf, contentId: odd }, 3),
  );
  const { token } = await grant();
  const bookmarklet = localize(snippet('docs/xray.md', 'Figures on the page', 'js'), collector.url, API_KEY);
  await open(
    `<div data-seen-collection="${shelf}">${item('lamp')}${item(odd)}${item('new')}</div>
     <div data-seen-collection="${other}">${item('lamp')}</div>`,
    withPlugins({ network: {}, errors: {} }, NEVER_COUNTS),
  );
  await page.evaluate(() => seenkit.plugin('network'));
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  await page.evaluate((href) => void location.assign(href), bookmarklet.replace('READ_TOKEN', token));

  const rest = ['3 seen, 0.0% CTR', 'No impressions', '2 seen, 100.0% CTR'];
  await expect(labels(page)).toHaveText(['1,200 seen, 0.3% CTR', ...rest]);
  await page.getByRole('button', { name: '7 days' }).click();
  await expect(labels(page)).toHaveText(['4 seen, 25.0% CTR', ...rest]);
  await expect(panel(page)).toContainText('lamp4 seen, 25.0% CTR');
  await page.getByRole('button', { name: 'Leave' }).click();
  await expect(panel(page)).toContainText('Why not counted');

  await flush(page);
  const kept = await page.evaluate(() => [location.href, { ...localStorage }, { ...sessionStorage }]);
  expect(JSON.stringify([urls, gateway.requests, kept])).not.toContain(token);
  expect(urls.filter((url) => url.includes('/reports/'))).toHaveLength(2);
  expect(gateway.events('request')).toEqual([]);
});

test('anything but a read token is refused before any request', async ({
  openWith,
  page,
  collector,
  grant,
  show,
  warnings,
}) => {
  await openWith({ xray: { overlay: false } }, item('lamp'));
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  const secrets = [ADMIN_TOKEN, (await grant({ role: 'send' })).token];
  for (const token of [...secrets, undefined]) {
    await page.evaluate(() => xray.hide());
    await show(token);
    await expect(panel(page)).toContainText('This is not a read token, so it was sent nowhere');
    await expect(labels(page)).toHaveText(['No figures']);
  }
  await show((await grant()).token, 'collect.example');
  await expect(panel(page)).toContainText("Give the collector's whole address");

  expect(urls.filter((url) => url.startsWith(collector.url) || /scope|reports/.test(url))).toEqual([]);
  expect(warnings[0]).toContain('not a read token');
  for (const secret of secrets) expect(warnings.join()).not.toContain(secret);
});

test("a token's filter and its end are both said", async ({ openWith, page, store, admin, grant, show }) => {
  const [own, rivals] = [randomUUID(), randomUUID()];
  await store(
    ...seen({ contentId: own, properties: { advertiser: 'acme' } }, 2, 1),
    ...seen({ contentId: rivals, properties: { advertiser: 'other' } }, 5),
  );
  const { id, token } = await grant({ filter: ['property.advertiser:acme'] });
  await openWith({ xray: {} }, item(own) + item(rivals), NEVER_COUNTS);
  await show(token);
  await expect(labels(page)).toHaveText(['2 seen, 50.0% CTR', 'None for this token']);
  await expect(panel(page)).toContainText('This token reads only property.advertiser:acme');

  await admin('DELETE', `/v1/tokens/${id}`);
  await page.getByRole('button', { name: '24 hours' }).click();
  await expect(panel(page)).toContainText('The token has expired, was revoked');
  await expect(labels(page)).toHaveText(['No figures', 'No figures']);
});

test("a long feed's figures are asked of the tracker's own collector as items come on screen", async ({
  openWith,
  page,
  collector,
  store,
  grant,
  show,
}) => {
  const ids = Array.from({ length: 1000 }, () => randomUUID());
  await store(...seen({ contentId: ids[0] }, 1), ...seen({ contentId: ids[999] }, 8, 1));
  await openWith({ xray: {} }, ids.map((id) => item(id)).join('') + spacer(500), {
    options: { ...NEVER_COUNTS.options, endpoint: `${collector.url}/v1/events` },
  });
  const asked = [];
  page.on('request', (request) => request.url().includes('/reports/') && asked.push(request.url()));
  await show((await grant()).token, null);
  await expect(labels(page).first()).toHaveText('1 seen, 0.0% CTR');
  await page.evaluate(() => scrollTo(0, 1e6));
  await expect(labels(page)).toHaveText(['8 seen, 12.5% CTR']);
  expect(asked.map((url) => url.length < 8000)).toEqual([true, true]);
});
