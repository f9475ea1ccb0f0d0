import { expect, test } from 'vitest';
import { API_KEY, click, event, impression, startTestCollector } from '../testing/collector.js';
import { HOUR_MS } from '../time.js';

const ODD = `a'"\\ {p1:String} $1; --`;

const countsBy = async (collector, by, query = {}) =>
  (await collector.report('breakdown', { by, measures: 'impressions', ...query })).map((row) => [
    row[by],
    row.impressions,
  ]);

test("each dimension gives an impression's value as text, or none, and its actions share it", async () => {
  const collector = await startTestCollector();
  const properties = { [ODD]: ODD, 'a.b/c': 0.5, flag: true, list: [1, 'x'], none: null };
  const seen = impression({
    viewId: 'v',
    insertionId: 'i',
    requestId: 'r',
    position: 0,
    trigger: 'viewable',
    rule: 'mrc',
    properties,
  });
  await collector.send([seen], { context: { language: 'de', appVersion: '2.1' } });
  await collector.send([
    click({ id: seen.id }),
    event('view', {
      viewId: 'v',
      time: seen.time - 72 * HOUR_MS,
      url: 'https://shop.test/a?b=1',
      referrer: 'https://WWW.find.test/?q',
    }),
    event('annotation', { viewId: 'v', scope: 'page', name: 'test.1', value: 'late' }),
    event('annotation', {
      viewId: 'v',
      scope: 'page',
      name: 'test.1',
      value: 'early',
      time: seen.time - 1000,
    }),
  ]);
  await collector.importItems('shop.de/product', { lamp: { 'size.cm': 40 } });
  const values = {
    ...{ collection: 'home', contentId: 'lamp', insertionId: 'i', requestId: 'r', position: '0' },
    ...{
      trigger: 'viewable',
      rule: 'mrc',
      language: 'de',
      appVersion: '2.1',
      device: 'desktop',
      traffic: 'valid',
    },
    ...{ [`property.${ODD}`.replace(/:.*/, '')]: '', 'property.a.b/c': '0.5', 'property.flag': 'true' },
    ...{ 'property.list': '[1,"x"]', 'property.none': '', 'annotation.page.test.1': 'late' },
    ...{ page: 'https://shop.test/a', url: 'https://shop.test/a?b=1', referrer: 'www.find.test' },
    ...{ 'item.shop.de.product.size.cm': '40', day: new Date(seen.time).toJSON().slice(0, 10) },
  };
  for (const [by, value] of Object.entries(values)) {
    const query = { by, filter: `${by}:${value}`, measures: 'impressions,actions,clicks' };
    expect(await collector.report('breakdown', query), by).toEqual([
      { [by]: value, impressions: 1, actions: 1, clicks: 1 },
    ]);
  }
  expect(await countsBy(collector, `property.${ODD}`)).toEqual([[ODD, 1]]);
  expect((await collector.read('/v1/dimensions')).dimensions).toEqual(
    expect.arrayContaining([
      'day',
      'property.flag',
      'annotation.page.test.1',
      'item.shop.de.product.size.cm',
    ]),
  );
});

test('filters on one dimension are alternatives, and select the events that a summary counts', async () => {
  const collector = await startTestCollector();
  const seen = ['lamp', 'rug', 'a:b'].map((contentId, n) =>
    impression({ contentId, anonUserId: `a${n}`, sessionId: 's', position: n }),
  );
  await collector.send([
    ...seen,
    click({ id: seen[0].id }, { anonUserId: 'clicker' }),
    event('view', { anonUserId: 'reader' }),
  ]);
  const summary = async (query) => (await collector.read(`/v1/reports/summary?${query}`)).rows[0];
  expect(await summary('filter=contentId:lamp&filter=contentId:a:b')).toEqual({
    ...{ views: 0, visitors: 3, sessions: 1, impressions: 2, actions: 1, clicks: 1, ctr: 0.5 },
  });
  expect(await summary('filter=contentId:lamp&filter=position:1')).toMatchObject({
    visitors: 0,
    impressions: 0,
  });
  expect(await summary('exclude=contentId:lamp&exclude=position:1')).toMatchObject({
    views: 1,
    visitors: 2,
    impressions: 1,
  });
});

test("days follow a zone's clock changes, and dates are read in it", async () => {
  const collector = await startTestCollector();
  // Berlin's 26 October 2025 had 25 hours, from 22:00 to 23:00 UTC.
  const hours = ['25T21:59', '25T22:00', '26T00:30', '26T01:30', '26T22:59', '26T23:00'];
  await collector.send(hours.map((hour) => impression({ time: Date.parse(`2025-10-${hour}Z`) })));
  const berlin = { timeZone: 'Europe/Berlin' };
  expect(await countsBy(collector, 'day', { ...berlin, sort: 'day' })).toEqual([
    ['2025-10-25', 1],
    ['2025-10-26', 4],
    ['2025-10-27', 1],
  ]);
  const day = { ...berlin, from: '2025-10-26', to: '2025-10-27' };
  expect(await collector.report('timeseries', { ...day, interval: 'day' })).toMatchObject([
    { time: Date.parse('2025-10-25T22:00Z'), impressions: 4 },
  ]);
  expect(await collector.report('timeseries', day)).toHaveLength(4);
});

test('sorting, paging and search go over all rows', async () => {
  const collector = await startTestCollector();
  await collector.send(
    Array.from({ length: 12 }, (_, n) =>
      impression({ position: n, contentId: n % 5 ? `Öl ${n}%` : `rug ${n}` }),
    ),
  );
  expect(
    await collector.read('/v1/reports/breakdown?by=position&measures=clicks&sort=-position&offset=1&limit=2'),
  ).toEqual({
    rows: ['10', '9'].map((position) => ({ position, clicks: 0 })),
    truncated: true,
  });
  const found = await collector.report('content', { search: 'öL 1', sort: '-contentId' });
  expect(found.map(({ contentId }) => contentId)).toEqual(['Öl 11%', 'Öl 1%']);
  expect(await collector.report('content', { search: '_' })).toEqual([]);
});

test('a read token sees its own rows, and only the names in them', async () => {
  const collector = await startTestCollector();
  const of = (advertiser, contentId) =>
    impression({ contentId, properties: { advertiser, [`${advertiser}Only`]: 1 } });
  await collector.send([of('acme', 'lamp'), of('rival', 'rug')]);
  await collector.send([of('acme', 'sofa')], { apiKey: 'other-key' });
  await collector.importItems('shop/product', { lamp: { brand: 'Lux' }, rug: { margin: 9 } });
  const { token } = await collector.createToken({
    role: 'read',
    apiKey: API_KEY,
    filter: ['property.advertiser:acme'],
  });
  const ask = (path) => collector.admin(`/v1/${path}`, { headers: { Authorization: `Bearer ${token}` } });
  const items = async (query) =>
    (await (await ask(`reports/content?${query}`)).json()).rows.map((row) => row.contentId);
  expect([await items(''), await items('filter=property.advertiser:rival')]).toEqual([['lamp'], []]);
  for (const path of ['content?apiKey=other-key', 'errors', 'pages', 'delivery']) {
    expect((await ask(`reports/${path}`)).status, path).toBe(403);
  }
  const { dimensions } = await (await ask('dimensions')).json();
  expect(dimensions.filter((name) => name.includes('.'))).toEqual([
    'property.acmeOnly',
    'property.advertiser',
    'item.shop.product.brand',
  ]);
});

test("neither a zone nor an action's own fields bring rows from outside a token's filter", async () => {
  const collector = await startTestCollector();
  const [before, within] = ['09T16:00', '10T12:00'].map((hour) =>
    impression({ contentId: hour, time: Date.parse(`2025-12-${hour}Z`) }),
  );
  await collector.send([before, within, click(within, { collection: 'secret', contentId: 'other' })]);
  const { token } = await collector.createToken({ role: 'read', filter: ['day:2025-12-10'] });
  const headers = { Authorization: `Bearer ${token}` };
  expect(
    (await collector.read('/v1/reports/content?timeZone=Pacific/Kiritimati', { headers })).rows,
  ).toMatchObject([{ collection: 'home', contentId: '10T12:00', actions: 1 }]);
});

test('a property is not taken from a nested object or from a text that looks like it', async () => {
  const collector = await startTestCollector();
  const properties = [
    { brand: 'plain', size: 'l' },
    { maker: { brand: 'nested' }, brand: 'plain' },
    { makers: [{ brand: 'listed' }] },
    { note: '"brand":"quoted"', 'sub-brand': 'other' },
    { brand: 'a "b" \\ c' },
    { size: 'brand', brand: 7 },
  ];
  await collector.send(properties.map((properties) => impression({ properties })));
  expect(await countsBy(collector, 'property.brand')).toEqual([
    ['', 2],
    ['plain', 2],
    ['7', 1],
    ['a "b" \\ c', 1],
  ]);
});
