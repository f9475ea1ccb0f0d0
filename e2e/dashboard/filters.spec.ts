import {
  button,
  card,
  control,
  DAY_MS,
  event,
  expect,
  expectRows,
  goTo,
  PHONE,
  seen,
  test,
  tile,
  visit,
} from './support.js';

const chips = (page) => page.getByRole('list', { name: 'Filters' }).getByRole('listitem');
const names = (page, region: string) => card(page, region).locator('tbody td:first-child');

test('a click filters, and the chip follows, turns round, and goes', async ({ page, dashboard }) => {
  const odd = 'a:b & c+d/é';
  await dashboard.send([
    ...seen('lamp', 4),
    ...seen('vase', 3, 0, { collection: odd }),
    event('view', { url: 'https://shop.test/' }),
  ]);
  await dashboard.open();
  await card(page, 'Content').getByRole('link', { name: odd }).click();
  await expect(tile(page, 'Impressions')).toHaveText('3');
  await expect(chips(page)).toHaveText([`Collection is ${odd}`]);

  await visit(page, 'Engagement');
  await expect(chips(page)).toHaveText([`Collection is ${odd} not applied here`]);
  await expect(names(page, 'Pages')).toHaveText(['https://shop.test/']);

  await goTo(page, 'Content');
  await page.reload();
  await expect(names(page, 'Content')).toHaveText(['vase']);
  await button(page, 'is').click();
  await expect(names(page, 'Content')).toHaveText(['lamp']);
  await button(page, `Remove filter: Collection is not ${odd}`).click();
  await expect(names(page, 'Content')).toHaveText(['lamp', 'vase']);

  await card(page, 'Content').getByRole('cell', { name: '4', exact: true }).first().click();
  await expect(chips(page)).toHaveText(['Item is lamp', 'Collection is home']);
  await dashboard.open(`page=content&collection=${encodeURIComponent(odd)}`);
  await expect(names(page, 'Content'), 'the older form of the address').toHaveText(['vase']);
});

test("a site's own names are offered, to break down by and to filter by", async ({ page, dashboard }) => {
  await dashboard.send([
    ...seen('lamp', 4, 1, { properties: { shelf: 'sale' } }),
    ...seen('vase', 1),
    event('annotation', { scope: 'article', name: 'section', value: 'Sport' }),
  ]);
  await dashboard.send(seen('lamp', 2, 0, { properties: { shelf: 'sale' } }), undefined, PHONE);
  await dashboard.importItems({ lamp: { brand: 'Glow' } });
  await dashboard.open('page=breakdown');
  const by = control(page, 'Break down by');
  await expect(by.locator('optgroup[label^="Your"] option')).toHaveText([
    'Shelf',
    'Section (article)',
    'Brand (shop.product)',
  ]);
  await by.selectOption('Shelf');
  await expect(names(page, 'Breakdown')).toHaveText(['sale', '(none)']);
  await control(page, 'Then by').selectOption('Device');
  await expectRows(card(page, 'Breakdown')).toEqual([
    ['sale', 'desktop', '4', '4', '1', '1', '25.0%', '–', '–'],
    ['sale', 'phone', '2', '2', '0', '0', '0.0%', '–', '–'],
    ['(none)', 'desktop', '1', '1', '0', '0', '0.0%', '–', '–'],
  ]);

  await button(page, 'Add filter').click();
  await control(page, 'Dimension').selectOption('Brand (shop.product)');
  await control(page, 'Condition').selectOption('is not');
  await expect(page.locator('datalist option')).toHaveAttribute('value', 'Glow');
  await control(page, 'Value').fill('Glow');
  await page.keyboard.press('Enter');
  await expect(names(page, 'Breakdown')).toHaveText(['(none)']);
  expect(page.url()).toContain('exclude=item.shop.product.brand:Glow');
});

test('each page applies just the filters that the collector takes for it', async ({ page, dashboard }) => {
  await dashboard.send(seen('lamp', 1, 0, { properties: { shelf: 'sale' } }));
  const { dimensions } = await (await dashboard.read('/v1/dimensions')).json();
  const all = [...dimensions, 'annotation.a.b', 'item.a.b.c'].map(
    (name) => `${name}:${name === 'day' ? '2024-01-01' : ''}`,
  );
  // A request can filter on 12 dimensions.
  for (const filters of [all.slice(0, 10), all.slice(10)]) {
    for (const [name, report] of [
      ['engagement', 'pages'],
      ['errors', 'errors'],
      ['delivery', 'delivery'],
    ]) {
      await dashboard.open(`page=${name}&${filters.map((text) => `exclude=${text}`).join('&')}`);
      const taken = await Promise.all(
        filters.map(async (text) => (await dashboard.read(`/v1/reports/${report}?exclude=${text}`)).ok),
      );
      await expect(page.locator('[aria-busy="false"] .card').first()).toBeVisible();
      const applied = async () =>
        (await chips(page).allTextContents()).map((text) => !text.includes('not applied'));
      await expect.poll(applied, name).toEqual(taken);
    }
  }
});

test('figures are set beside the previous period, with days in the chosen zone', async ({
  page,
  dashboard,
}) => {
  const at = (time: string) => ({ time: Date.parse(time) });
  await dashboard.send([
    ...seen('lamp', 4, 1, at('2024-05-01T12:00Z')),
    ...seen('lamp', 6, 3, at('2024-05-02T12:00Z')),
    ...seen('vase', 2, 0, at('2024-05-02T20:00Z')),
  ]);
  await dashboard.open('range=custom&from=2024-05-02&to=2024-05-02');
  await control(page, 'Compare with previous period').check();
  await expect(page.locator('dt:text-is("Impressions") ~ dd')).toHaveText(['8', '+100% from 4']);
  await expectRows(card(page, 'Content')).toEqual([
    ['lamp', 'home', '6 +50%', '6', '3', '50.0% +25.00 pt', '–', '–'],
    ['vase', 'home', '2 new', '2', '0', '0.0%', '–', '–'],
  ]);
  await control(page, 'Time zone').selectOption('Asia/Tokyo');
  await expect(page.locator('dt:text-is("Impressions") ~ dd')).toHaveText(['6', '+50% from 4']);
  await card(page, 'Traffic').getByText('Show the figures').click();
  await expect(card(page, 'Traffic').getByRole('cell', { name: /May 2, 2024, 9:00\sPM/ })).toBeVisible();

  await dashboard.open('timeZone=Mars/Olympus');
  await expect(page.getByRole('alert')).toHaveText('“Mars/Olympus” is not a time zone.');
});

test('no change is shown for a rate without impressions, or for a day', async ({ page, dashboard }) => {
  const [first, second] = ['01', '02'].map((day) => ({ time: Date.parse(`2024-05-${day}T12:00Z`) }));
  const saved = { name: 'save', actionType: 'save', collection: 'home' };
  await dashboard.send([
    ...seen('gone', 2, 1, first),
    event('action', { ...saved, contentId: 'gone', ...second }),
    event('action', { ...saved, contentId: 'back', ...first }),
    ...seen('back', 4, 1, second),
  ]);
  const compared = 'range=custom&from=2024-05-02&to=2024-05-02&compare=previous';
  await dashboard.open(compared);
  await expectRows(card(page, 'Content')).toEqual([
    ['back', 'home', '4 new', '4', '1', '25.0%', '–', '–'],
    ['gone', 'home', '0 -100%', '0', '1', '–', '–', '–'],
  ]);
  await page.getByRole('link', { name: 'gone' }).click();
  await expect(page.locator('dt:text-is("CTR") ~ dd')).toHaveText(['–']);
  await dashboard.open(`${compared}&page=breakdown&by=day`);
  await expectRows(card(page, 'Breakdown')).toEqual([['2024-05-02', '4', '4', '2', '1', '25.0%', '–', '–']]);
});

test('no figures stand under a heading, range or filter that they are not of', async ({
  page,
  dashboard,
}) => {
  await dashboard.send([...seen('lamp', 4), ...seen('old', 2, 0, { time: Date.now() - 3 * DAY_MS })]);
  await dashboard.open('page=breakdown&by=contentId');
  for (const step of [
    () => control(page, 'Time range').selectOption('Last 7 days'),
    () => page.getByRole('link', { name: 'lamp' }).click(),
    () => control(page, 'Then by').selectOption('Device'),
    () => goTo(page, 'Content'),
  ]) {
    await expect(page.getByRole('cell', { name: 'lamp' })).toBeVisible();
    let release: () => void;
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    await page.route('**/v1/reports/**', (route) => released.then(() => route.continue()));
    await step();
    await expect(page.locator('.page')).toHaveText('Loading…');
    release();
    await page.unrouteAll({ behavior: 'wait' });
  }
});
