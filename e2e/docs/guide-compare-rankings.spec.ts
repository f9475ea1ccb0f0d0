import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { API_KEY } from '../support/index.js';
import { expect, region, restOn, test } from './guide.js';

const GUIDE = 'docs/guides/compare-rankings.md';

test.use({ guide: GUIDE });

/** Visitors who each see both items, of whom the first few click the upper one. */
function visitors(variant, contentIds, count, clickers) {
  return Array.from({ length: count }, (_, index) => {
    const shared = {
      time: Date.now(),
      anonUserId: randomUUID(),
      collection: 'search',
      properties: { variant },
    };
    const seen = contentIds.map((contentId, position) => ({
      ...shared,
      id: randomUUID(),
      type: 'impression',
      trigger: 'viewable',
      contentId,
      position,
    }));
    const click = {
      ...seen[0],
      id: randomUUID(),
      type: 'action',
      actionType: 'navigate',
      impressionId: seen[0].id,
    };
    return index < clickers ? [...seen, click] : seen;
  }).flat();
}

function tableOfTheGuide() {
  const [names, , ...rows] = readFileSync(GUIDE, 'utf8')
    .match(/^\|.*/gm)
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.replaceAll('`', '').trim()),
    );
  const read = (cell) => (cell === '' ? null : /^\d/.test(cell) ? expect.closeTo(Number(cell), 3) : cell);
  return rows.map((cells) => Object.fromEntries(cells.map((cell, index) => [names[index], read(cell)])));
}

test('the guide gives its comparison and a training set', async ({ reader, page, site }) => {
  const rowsOf = async (heading) => JSON.parse(await reader.run(reader.block(heading, 'sh'))).rows;
  const list = reader.block('1. Say which ranking was shown', 'html');
  await restOn(page, site.serve(list, { options: false, head: reader.tag }), 2);
  await page.getByText('Lamp').click();
  const events = [
    ...visitors('control', ['lamp', 'rug'], 199, 19),
    ...visitors('new', ['rug', 'lamp'], 200, 40),
  ];
  await page.request.post(`${reader.url}/v1/events`, { data: { v: 1, apiKey: API_KEY, events } });

  await expect.poll(() => rowsOf('2. Compare them')).toEqual(tableOfTheGuide());
  // The top position has a CTR of 60 in 400, and each item had it 200 times.
  expect(await rowsOf('3. See which items earn their place')).toEqual([
    { contentId: 'lamp', impressions: 400, clicks: 20, expectedClicks: expect.closeTo(30) },
    { contentId: 'rug', impressions: 400, clicks: 40, expectedClicks: expect.closeTo(30) },
  ]);

  const EXPORT = '4. Export the training set';
  await reader.run(reader.block(EXPORT, 'sh'));
  const database = await (await DuckDBInstance.create()).connect();
  const query = reader.block(EXPORT, 'sql').replace('training.parquet', `${reader.folder}/training.parquet`);
  const training = (await database.runAndReadAll(query)).getRowObjectsJS();
  database.closeSync();
  expect([training.length, training.filter(({ clicked }) => clicked).length]).toEqual([800, 60]);
  expect(training.filter(({ requestId }) => requestId === 'req-1')).toMatchObject([
    { contentId: 'lamp', score: 0.9, clicked: true },
    { contentId: 'rug', score: 0.4, clicked: false },
  ]);

  await page.goto(reader.dashboard);
  await page.getByRole('link', { name: 'Ranking', exact: true }).click();
  await expect(region(page, 'Experiment')).toContainText('+1.53 pt to +8.47 pt');
  await expect(region(page, 'Items against their position')).toContainText('rug');
  const download = page.waitForEvent('download');
  await region(page, 'Training set').getByRole('button', { name: 'Download NDJSON' }).click();
  expect(
    readFileSync(await (await download).path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(800);
});
