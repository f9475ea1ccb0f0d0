import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '../support/index.js';
import { flushElement, impressionsByView, watchConsole } from './page.js';
import { run, test, writeFiles } from './project.js';

/** The feed shows four rows at a time. */
const screenful = (first: number) =>
  [0, 1, 2, 3].map((offset) => `feed ${first + offset} product-${first + offset}`);

test('the React example type-checks, and wrong attributes do not', async ({ installExample }) => {
  const folder = await installExample('react');
  await writeFiles(folder, {
    'src/mistakes.tsx': `
      // @ts-expect-error: not one of the choices
      export const a = <seen-collection repeat="always" />;
      // @ts-expect-error: React would leave the attribute out, and the default is on
      export const b = <seen-tracker user-tracking={false} />;
      // @ts-expect-error: a server would leave an object out
      export const c = <seen-item properties={{ price: 1 }} />;
      // @ts-expect-error: a name is needed
      export const d = <seen-action />;
      export const e = <seen-tracker dwell user-tracking="false" ref={(element) => void element?.tracker?.flush()} />;
      export const f = <seen-item onseen-impression={({ detail }) => detail.trigger.length} />;`,
  });
  expect(await run(folder, 'npm', 'run', '--silent', 'types')).toBe('');
  await rm(join(folder, 'src/mistakes.tsx'));
});

test('server-rendered rows hydrate cleanly under StrictMode, and count once', async ({
  page,
  gateway,
  startExample,
}) => {
  const complaints = watchConsole(page);
  const response = await page.goto(await startExample('react'));
  expect(await response?.text()).toContain('<seen-item content-id="product-3" position="3">');

  await expect.poll(() => impressionsByView(gateway)).toEqual([screenful(0)]);
  await expect(page.getByRole('status')).toHaveText('Impressions: 4');
  await flushElement(page);
  expect(impressionsByView(gateway)).toEqual([screenful(0)]);
  expect(gateway.events('session')).toHaveLength(1);
  expect(complaints).toEqual([]);
});

test('a virtual list counts the rows that were rested on, and none again after a remount', async ({
  page,
  gateway,
  startExample,
}) => {
  await page.goto(await startExample('react'));
  const scrollToRow = (row: number) =>
    page.getByRole('main').evaluate((feed, top) => feed.scrollTo(0, top), row * 100);
  await expect.poll(() => impressionsByView(gateway)).toEqual([screenful(0)]);

  await scrollToRow(5000);
  await expect(page.getByText('Product 0', { exact: true })).toHaveCount(0);
  await expect.poll(() => impressionsByView(gateway)).toEqual([[...screenful(0), ...screenful(5000)]]);

  await scrollToRow(1);
  await expect.poll(() => impressionsByView(gateway)[0]).toContain('feed 4 product-4');
  await flushElement(page);
  expect(impressionsByView(gateway)).toEqual([[...screenful(0), 'feed 4 product-4', ...screenful(5000)]]);
});

test('a router link logs its click in the old view, and each route counts afresh', async ({
  page,
  gateway,
  startExample,
}) => {
  const complaints = watchConsole(page);
  const url = await startExample('react');
  const related = (id: number) => [`related 0 product-${id + 1}`, `related 1 product-${id + 2}`];
  await page.goto(url);
  await expect.poll(() => impressionsByView(gateway)).toEqual([screenful(0)]);

  await page.getByRole('link', { name: 'Product 2' }).click();
  await expect.poll(() => impressionsByView(gateway)).toEqual([screenful(0), related(2)]);
  // The route's elements stay, and get new ids.
  await page.getByRole('link', { name: 'Product 4' }).click();
  await expect.poll(() => impressionsByView(gateway)).toEqual([screenful(0), related(2), related(4)]);
  await page.getByRole('button').first().click();
  await page.getByRole('link', { name: 'All products' }).click();
  await expect
    .poll(() => impressionsByView(gateway))
    .toEqual([screenful(0), related(2), related(4), screenful(0)]);

  const views = gateway.events('view');
  expect(views.map((view) => view.url.slice(url.length))).toEqual(['/', '/products/2', '/products/4', '/']);
  const impressionOf = (view: number, id: string) =>
    gateway
      .events('impression')
      .find((event) => event.viewId === views[view].viewId && event.contentId === id)?.id;
  expect(gateway.events('action')).toMatchObject([
    { name: 'navigate', viewId: views[0].viewId, impressionId: impressionOf(0, 'product-2') },
    { name: 'navigate', viewId: views[1].viewId, impressionId: impressionOf(1, 'product-4') },
    { actionType: 'add-to-cart', impressionId: impressionOf(2, 'product-5') },
  ]);
  expect(complaints).toEqual([]);
});

test('props reach an element that React creates in the browser', async ({
  page,
  gateway,
  installExample,
  startExample,
}) => {
  await writeFiles(await installExample('react'), {
    'created.tsx': `
      import { createRoot } from 'react-dom/client';
      const root = createRoot(document.querySelector('header').appendChild(document.createElement('div')));
      export const heard = new Promise((resolve) => root.render(
        <seen-item content-id="lamp" position={7} properties='{"price":3}' onseen-impression={({ detail }) => resolve(detail.id)}>
          <p>Lamp</p>
        </seen-item>,
      ));`,
  });
  await page.goto(await startExample('react'));
  await expect(page.getByRole('status')).toHaveText('Impressions: 4');
  const id = await page.evaluate(`import('/created.tsx').then(({ heard }) => heard)`);
  await expect
    .poll(() => gateway.events('impression'))
    .toContainEqual(
      expect.objectContaining({ id, contentId: 'lamp', position: 7, properties: { price: 3 } }),
    );
});
