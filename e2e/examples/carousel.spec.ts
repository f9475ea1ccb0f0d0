import { expect, flush } from '../support/index.js';
import { impressionsByView, watchConsole } from './page.js';
import { test } from './project.js';

const FEATURED = ['featured 0 lamp', 'featured 1 chair', 'featured 2 rug', 'featured 3 vase'];

test('a looping carousel counts each slide once, whether it or its clone was shown', async ({
  page,
  gateway,
  startExample,
}) => {
  const complaints = watchConsole(page);
  await page.goto(await startExample('carousel'));
  await expect.poll(() => impressionsByView(gateway)).toEqual([FEATURED.slice(0, 2)]);

  // Going back from the first slide shows the last one, beside a clone of the first.
  await page.getByRole('button', { name: 'Go to last slide' }).click();
  await expect(page.getByRole('status').first()).toHaveText('Last seen: vase');
  const clone = page.locator('.splide__slide--clone.is-visible');
  await expect(clone).toHaveAttribute('data-seen-id', 'lamp');
  await clone.getByText('Add to cart').click();
  await flush(page);
  expect(impressionsByView(gateway)).toEqual([[FEATURED[0], FEATURED[1], FEATURED[3]]]);
  const lamp = gateway.events('impression').find(({ contentId }) => contentId === 'lamp');
  expect(gateway.events('action')).toMatchObject([{ actionType: 'add-to-cart', impressionId: lamp?.id }]);

  await page.getByRole('button', { name: 'Previous slide' }).click();
  await expect.poll(() => impressionsByView(gateway)).toEqual([FEATURED]);
  expect(complaints).toEqual([]);
});

test('each Turbo visit is one view of the same tracker, with only its own slides', async ({
  page,
  gateway,
  startExample,
}) => {
  const complaints = watchConsole(page);
  const url = await startExample('carousel');
  const home = FEATURED.slice(0, 2);
  const related = ['related 0 lamp', 'related 1 rug'];
  await page.goto(url);
  await expect.poll(() => impressionsByView(gateway)).toEqual([home]);
  await page.evaluate('window.firstTracker = seenkit');

  await page.getByRole('link', { name: 'chair' }).click();
  await expect.poll(() => impressionsByView(gateway)).toEqual([home, related]);
  // Back restores Turbo's copy. A link shows that copy first, and then replaces it with the server's page.
  await page.goBack();
  await expect.poll(() => impressionsByView(gateway)).toEqual([home, related, home]);
  await page.getByRole('link', { name: 'chair' }).click();
  await expect.poll(() => impressionsByView(gateway)).toEqual([home, related, home, related]);
  await flush(page);

  expect(await page.evaluate('firstTracker === seenkit')).toBe(true);
  expect(impressionsByView(gateway)).toEqual([home, related, home, related]);
  const views = gateway.events('view');
  expect(views.map((view) => view.url.slice(url.length))).toEqual(['/', '/chair', '/', '/chair']);
  expect(gateway.events('action')).toMatchObject([
    { name: 'navigate', contentId: 'chair', viewId: views[0].viewId, targetUrl: `${url}/chair` },
    { name: 'navigate', contentId: 'chair', viewId: views[2].viewId },
  ]);
  expect(complaints).toEqual([]);
});
