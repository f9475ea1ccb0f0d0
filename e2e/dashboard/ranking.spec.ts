import { CRAWLER, card, control, download, expect, expectRows, seen, test } from './support.js';

test('items are judged against their position, on valid traffic, and exported', async ({
  page,
  dashboard,
}) => {
  await dashboard.send([
    ...seen('star', 100, 45, { position: 0 }),
    ...seen('squatter', 100, 15, { position: 0 }),
    ...seen('gem', 200, 14, { position: 5 }),
    ...seen('dull', 197, 3, { position: 5 }),
    ...seen('lucky', 3, 3, { position: 5 }),
  ]);
  await dashboard.send(seen('squatter', 50, 50, { position: 0 }), undefined, CRAWLER);
  await dashboard.open('page=ranking');
  const items = card(page, 'Items against their position');
  await expect(items.getByRole('list', { name: 'Beat their position' })).toHaveText(
    'star 45 clicks, 30 expected',
  );
  await expect(items.getByRole('list', { name: 'Only sit on top' })).toHaveText(
    'squatter 15 clicks, 30 expected',
  );
  await expectRows(items).toEqual([
    ['star', '100', '45.0%', '45', '30.0', '1.50 1.09 to 2.01', 'Beats its position'],
    ['gem', '200', '7.0%', '14', '10.0', '1.40 0.76 to 2.35', 'No clear difference'],
    ['squatter', '100', '15.0%', '15', '30.0', '0.50 0.28 to 0.82', 'Only sits on top'],
    ['dull', '197', '1.5%', '3', '9.9', '–', 'Too few clicks to tell'],
    ['lucky', '3', '100.0%', '3', expect.any(String), '–', 'Too few clicks to tell'],
  ]);
  await expect(card(page, 'Experiment')).toContainText('To compare two rankings');

  await items.getByRole('link', { name: 'squatter' }).first().click();
  await expect(items.locator('.verdict')).toHaveText(['Only sits on top']);
  await dashboard.open('page=ranking&filter=contentId:lucky');
  await expect(items.locator('.verdict')).toHaveText(['Too few clicks to tell']);
  const rows = (await download(page, 'Download NDJSON'))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(rows).toMatchObject(Array(3).fill({ contentId: 'lucky', position: 5, clicked: true }));
  await dashboard.open('page=ranking&filter=contentId:squatter');
  await expect(items).toContainText('squatter');
  expect((await download(page, 'Download NDJSON')).match(/"traffic":"\w+"/g)).toEqual(
    Array(100).fill('"traffic":"valid"'),
  );
});

test("an experiment's variants get intervals, and words that go no further", async ({ page, dashboard }) => {
  const variant = (name: string, visitors: number, clicks: number) =>
    seen('lamp', visitors, clicks, { properties: { variant: name } }).map((each) => ({
      ...each,
      anonUserId: `${name}-${each.anonUserId}`,
    }));
  await dashboard.send([
    ...variant('bold', 100, 20),
    ...variant('control', 100, 10),
    ...variant('mild', 100, 12),
    ...variant('tiny', 5, 5),
    ...seen('outside-the-test', 3),
  ]);
  await dashboard.open('page=ranking&filter=property.variant:bold');
  const experiment = card(page, 'Experiment');
  await expectRows(experiment).toEqual([
    ['bold', 'Probably higher', '100', '100', '20', '20.00%', '+10.00 pt', '+0.15 pt to +19.85 pt'],
    ['control', 'Baseline', '100', '100', '10', '10.00%', '–', '–'],
    ['mild', 'No clear difference', '100', '100', '12', '12.00%', '+2.00 pt', '-6.71 pt to +10.71 pt'],
    ['tiny', 'Too little data to tell', '5', '5', '5', '100.00%', '+90.00 pt', '–'],
  ]);
  await expect(experiment).toContainText('The filter on Variant is not applied here');
  await control(page, 'Baseline').selectOption('bold');
  await expect(experiment.getByRole('row', { name: 'control' })).toContainText('Probably lower');
});
