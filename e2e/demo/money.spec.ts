import { centre, expect, flushShop, openShop, press, test } from './support.js';

const SPONSORED = '#picks .card:has-text("Sponsored by Brindlemoor")';

test('each ranking has its own order, request and insertions, and sponsored cards name their advertiser', async ({
  page,
  demo,
  warnings,
}) => {
  const picks = async (variant) =>
    (await demo.stored('impression'))
      .filter(({ properties, position }) => properties?.variant === variant && position < 3)
      .sort((a, b) => a.position - b.position);
  await openShop(page, demo);
  await centre(page, '#picks .card >> nth=0');
  await expect.poll(() => picks('control')).toHaveLength(3);
  await press(page, 'best-sellers');
  await expect.poll(() => picks('best-sellers')).toHaveLength(3);

  const both = [...(await picks('control')), ...(await picks('best-sellers'))];
  expect(both.map(({ contentId, properties }) => [contentId, properties.advertiser])).toEqual([
    ['heather-vase-8', 'Quillwater'],
    ['terracotta-planter-9', undefined],
    ['lagoon-teapot-10', undefined],
    ['moss-mug-13', undefined],
    ['rose-vase-15', undefined],
    ['jade-planter-16', 'Tovelund'],
  ]);
  expect(new Set(both.map(({ insertionId }) => insertionId)).size).toBe(6);
  const [first, second] = new Set(both.map(({ requestId }) => requestId));
  expect(both.map(({ requestId }) => requestId)).toEqual([first, first, first, second, second, second]);
  await expect(page.locator('#picks .sponsor')).toHaveText(
    ['Tovelund', 'Brindlemoor', 'Quillwater'].map((name) => `Sponsored by ${name}`),
  );
  expect(warnings).toEqual([]);
});

test("an order comes through the data layer, once it is placed, and is credited to its card's advertiser", async ({
  page,
  demo,
}) => {
  await openShop(page, demo);
  await page.locator(SPONSORED).getByRole('button').click({ clickCount: 2 });
  await press(page, 'Check out (2)');
  await page.route('**/api/orders', (route) => route.abort(), { times: 1 });
  await press(page, 'Place order');
  await expect(page.locator('#checkout')).toContainText('did not answer');
  await press(page, 'Place order');
  const orderId = (await page.getByText('Thank you for order').innerText()).split(' ').at(-1);
  await flushShop(page);

  expect((await demo.stored('action')).filter(({ name }) => name === 'purchase')).toMatchObject([
    { orderId, cart: [{ contentId: 'plum-stool-12', quantity: 2, price: 32, currency: 'EUR' }] },
  ]);
  expect(await demo.collector.report('revenue', { by: 'property.advertiser' })).toMatchObject([
    { 'property.advertiser': 'Brindlemoor', credit: 'click', orders: 1, revenue: 64 },
  ]);
});
