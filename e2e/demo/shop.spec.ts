import { centre, expect, flushShop, openShop, press, test } from './support.js';

const FIRST_SLIDES = ['lagoon-vase-1', 'ochre-planter-2', 'terracotta-lamp-0'];

test('what is seen reaches the stream, the report and the dashboard @main', async ({
  page,
  context,
  demo,
}) => {
  await openShop(page, demo);
  await expect.poll(() => demo.seenIn('carousel')).toEqual(FIRST_SLIDES);
  await expect(page.locator('#stream')).toContainText('terracotta-lamp-0 · carousel #0');
  await press(page, 'Add Lagoon vase to the cart');
  await expect(page.locator('#report tbody tr').first().locator('td')).toHaveText([
    'lagoon-vase-1 carousel',
    '1',
    '1',
    '0%',
  ]);

  const opened = context.waitForEvent('page');
  await page.getByRole('link', { name: 'Dashboard' }).click();
  await expect((await opened).getByRole('cell', { name: 'terracotta-lamp-0' })).toBeVisible();
});

test('the threshold controls change what counts, and X-ray says why', async ({ page, demo }) => {
  await openShop(page, demo);
  const reason = page.getByText(/^3\d% visible, needs 50%$/).first();
  await expect(reason).toBeVisible();
  await page.getByLabel('X-ray Show why').uncheck();
  await expect(reason).toHaveCount(0);
  await expect.poll(() => demo.seenIn('carousel')).toEqual(FIRST_SLIDES);

  await page.getByRole('slider', { name: 'Share' }).fill('25');
  await expect(page.locator('#share')).toHaveText('25%');
  await expect.poll(() => demo.seenIn('carousel')).toEqual([...FIRST_SLIDES, 'plum-teapot-3'].sort());
});

test('the recycled list keeps its nodes, and the tall story counts', async ({ page, demo }) => {
  await openShop(page, demo);
  const nodes = await page.locator('#glazes seen-item').elementHandles();
  await page.locator('#glazes').evaluate((list) => list.scrollTo(0, 60 * 5000));
  await expect.poll(() => nodes[0].getAttribute('content-id')).toBe('glaze-5001');
  await expect(page.locator('#glazes seen-item')).toHaveCount(8);
  await centre(page, '#glazes');
  await expect.poll(() => demo.seenIn('recycled')).toEqual([1, 2, 3, 4, 5].map((row) => `glaze-500${row}`));

  const save = page.locator('#glazes button').first();
  await save.click();
  await save.click();
  await expect
    .poll(async () => (await demo.stored('action')).map(({ name }) => name).sort())
    .toEqual(['bookmark', 'remove-bookmark']);

  await centre(page, '#story');
  expect((await page.locator('#story').boundingBox()).height).toBeGreaterThan(2 * 900);
  await expect.poll(() => demo.seenIn('story')).toEqual(['clay-to-shelf']);
});

test('the feed grows, and a click, a purchase and the way back all work', async ({ page, demo }) => {
  await openShop(page, demo);
  await expect(async () => {
    await centre(page, '#feed-end');
    expect(await page.locator('#feed .card').count()).toBeGreaterThan(36);
  }).toPass({ intervals: [50] });
  const link = page.locator('#feed a').nth(30);
  await link.click();
  await page.locator('#product button').click();
  await press(page, 'Check out (1)');
  await press(page, 'Place order');
  await expect(page.getByText('Thank you for order')).toBeVisible();
  await flushShop(page);

  const contentId = 'ochre-stool-47';
  const impression = (await demo.stored('impression')).find((event) => event.position === 30);
  expect(impression).toMatchObject({ contentId, insertionId: expect.stringMatching(/^ins-/) });
  expect((await demo.stored('action')).sort((a, b) => a.time - b.time)).toMatchObject([
    { name: 'navigate', collection: 'feed', impressionId: impression.id },
    { name: 'add-to-cart' },
    { name: 'purchase', cart: [{ contentId, quantity: 1, currency: 'EUR' }] },
  ]);
  expect(await demo.collector.report('revenue')).toMatchObject([{ collection: 'feed', credit: 'click' }]);
  const checkOut = (await demo.stored('timer')).find(({ name }) => name === 'Check out');
  await expect
    .poll(() => demo.stored('request'))
    .toContainEqual(
      expect.objectContaining({ status: 201, parentId: checkOut.id, traceId: expect.any(String) }),
    );

  await page.goBack();
  await page.goBack();
  await expect(link).toBeInViewport();
});

test("each plugin's control sends its event", async ({ page, demo, pageErrors }) => {
  await openShop(page, demo);
  await page.getByText('Plugins', { exact: true }).click();
  for (const name of ['Ping', 'Annotate', 'Time a search', 'Throw an error', 'Fetch a missing page']) {
    await press(page, name);
  }
  const expected = [
    { type: 'ping' },
    { type: 'annotation', value: 'winter' },
    { type: 'timer', name: 'Search', interactiveMs: expect.any(Number) },
    { type: 'vital', name: 'TTFB' },
    { type: 'error', stack: expect.stringContaining('The kiln is too hot') },
    { type: 'request', status: 404, url: expect.not.stringContaining('secret') },
  ];
  await expect
    .poll(() => demo.stored())
    .toEqual(expect.arrayContaining(expected.map((each) => expect.objectContaining(each))));
  expect((await demo.stored('request')).filter(({ url }) => url.includes('/api/report'))).toEqual([]);
  expect(pageErrors.splice(0)).toEqual(['The demo threw this on purpose']);
});

test('nothing is stored before consent or after a refusal, and the choice can change', async ({
  page,
  demo,
}) => {
  await page.goto(demo.url);
  await expect(page.locator('#stream')).toContainText('impression');
  await page.locator('seen-tracker').evaluate(({ tracker }) => tracker.flush());
  await press(page, 'Refuse');
  await page.reload();
  await expect(page.locator('#consent-level')).toHaveText('off');
  await expect(page.locator('#consent')).toBeHidden();
  await press(page, 'Add Lagoon vase to the cart');
  await flushShop(page);
  expect(await demo.stored()).toEqual([]);

  await press(page, 'Change');
  await press(page, 'Allow all');
  await expect.poll(() => demo.seenIn('carousel')).toEqual(FIRST_SLIDES);
});

test('on a phone, the page fits and the panel folds away', async ({ page, demo }) => {
  await page.setViewportSize({ width: 340, height: 700 });
  await openShop(page, demo);
  await expect(page.locator('#stream')).toBeHidden();
  await press(page, 'Panel');
  await expect(page.locator('#stream')).toContainText('terracotta-lamp-0');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});

test('the plain page tracks with the script tag alone', async ({ page, demo, warnings }) => {
  await page.goto(`${demo.url}demo/plain.html`);
  await expect(page.locator(`script:not([src*="@vite"], [src^="${demo.collector.url}"])`)).toHaveCount(0);
  await expect.poll(() => demo.seenIn('plain')).toEqual(expect.arrayContaining(FIRST_SLIDES));
  await page.getByRole('link', { name: 'Lagoon vase' }).click();
  await expect(page.getByRole('heading', { level: 1, name: 'Lagoon vase' })).toBeVisible();
  await expect
    .poll(() => demo.stored('action'))
    .toMatchObject([{ name: 'navigate', collection: 'plain', contentId: 'lagoon-vase-1' }]);
  expect(warnings).toEqual([]);
});
