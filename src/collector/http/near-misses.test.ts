import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ON_EVERY_REPORT, OWN_PARAMETERS } from '../reports/query.js';
import { batchOf, impression, startTestCollector } from '../testing/collector.js';
import { EVERY_REPORT } from '../testing/every-report.js';

const REFUSED = {
  'reports/content?from=20261201': /^from: .*without its dashes/,
  'reports/content?to=20261201120000': /^to: .*without its dashes/,
  'reports/content?from=1796083200': /seconds/,
  'reports/content?to=1796083200000000': /microseconds/,
  'reports/content?from=2026-12-02&to=2026-12-01': /^from: is after to/,
  'reports/content?apikey=other-key': /^apikey: .*Did you mean apiKey\?/,
  'reports/content?site=other-key': /^site: .*The parameters are from, to, apiKey/,
  'reports/content?apiKey=Other-key': /names no site. Did you mean other-key\?/,
  'reports/content?apiKey=test-key&apiKey=other-key': /more than once/,
  'reports/content?by=device': /^by: is not a parameter/,
  'reports/content?sort=click': /Did you mean clicks\?/,
  'reports/content?filter=device': /DIM:VALUE/,
  'reports/content?filter=device:mobile': /desktop, phone, tablet/,
  'reports/content?filter=day:2026-2-1': /a date such as/,
  'reports/content?timeZone=Europe/Berln': /Did you mean Europe\/Berlin\?/,
  'reports/content?timeZone=BST': /IANA/,
  'reports/content-groups?scope=shop&name=product&field=Brand': /Did you mean shop.product.brand\?/,
  'reports/timeseries?utcOffset=2': /minutes/,
  'reports/errors?filter=position:0': /cannot be cut by position.*page, url/,
  'reports/breakdown': /^by: is missing/,
  'reports/breakdown?by=content_id': /Did you mean contentId\?.*property.NAME/,
  'reports/breakdown?by=day&measures=ctr,click': /Did you mean clicks\?/,
  'reports/billing?by=property.advertisr': /Did you mean property.advertiser\?/,
  'reports/billing?exclude=item.shop.product.Brand:Lux': /Did you mean item.shop.product.brand\?/,
  'reports/billing?filter=browser:chrome': /Did you mean Chrome\?/,
  'reports/billing?clickWindow=30': /30min/,
  'export?type=impressions': /Did you mean impression\?/,
  'export?filter=device:phone': /rows=impressions/,
  'latest?type=view': /^type: is not a parameter/,
  'user-data?userid=1': /Did you mean userId\?/,
  'user-data?userId=1&apiKey=': /^apiKey: is empty/,
  'segments?apikey=test-key': /Did you mean apiKey\?/,
};

test('a near miss is refused with its cause, and what was understood before still is', async () => {
  const collector = await startTestCollector();
  await collector.send([impression({ properties: { advertiser: 'acme', slot1: 1, x: 1 } })]);
  await collector.importItems('shop/product', { lamp: { brand: 'Lux' } });
  for (const [path, cause] of Object.entries(REFUSED)) {
    const response = await collector.admin(`/v1/${path}`);
    expect([response.status, (await response.json()).error], path).toEqual([
      400,
      expect.stringMatching(cause),
    ]);
  }
  for (const query of [
    'from=0',
    'from=1000&filter=property.slot2:&filter=property.y:',
    'from=1&to=9999999999999',
    `to=${Number.MAX_SAFE_INTEGER}`,
    'apiKey=&interval=day&_=17',
  ]) {
    expect((await collector.read(`/v1/reports/content?${query}`)).rows, query).toHaveLength(1);
  }
  const shared = 'from=2026-01-01&to=2027-01-01&collection=home&limit=100&interval=day&utcOffset=60';
  expect(await collector.read(`/v1/setup?${shared}`)).toMatchObject({ hasEvents: true });
  expect(await collector.read(`/v1/segments?${shared}`)).toEqual({ segments: [] });
});

test('a time in the wrong unit is never stored', async () => {
  const collector = await startTestCollector();
  const [now, seconds] = [Date.now(), Date.now() / 1000];
  const reasons = async (time, sentAt) =>
    (await collector.send([impression({ time })], { sentAt })).rejected.map(({ reason }) => reason);
  for (const sentAt of [now, undefined, seconds])
    expect(await reasons(seconds, sentAt)).toEqual([expect.stringMatching(/not seconds/)]);
  expect(await reasons(now * 1000, now)).toEqual([expect.stringMatching(/not microseconds/)]);
  const refused = await collector.post(batchOf([impression()], { sentAt: seconds }));
  expect([refused.status, (await refused.json()).error]).toEqual([400, expect.stringMatching(/^sentAt: /)]);
  expect(await collector.exported()).toEqual([]);
});

test('no query string makes a report fail', async () => {
  const collector = await startTestCollector();
  await collector.send([impression({ position: 8e15, properties: { a: 1 } })]);
  const pieces = [
    ...[
      'property.',
      'item.',
      'annotation.',
      'position',
      'day',
      'page',
      'ctr',
      'UTC',
      'min',
      '2026-03-29',
      '0',
      '99999',
    ],
    ...[':', ',', '.', '-', "'", '"', '\\', '\0', '%', '/', '~', '$', '*', '{p1:String}', '__proto__', '😀'],
  ];
  const value = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
  const named = fc
    .tuple(fc.constantFrom('property.', 'item.a.b.', 'annotation.a.'), value, value)
    .map(([family, name, text]) => `${family}${name}:${text}`);
  const parameter = fc.oneof(
    fc.tuple(fc.constantFrom(...Object.keys({ ...ON_EVERY_REPORT, ...OWN_PARAMETERS })), value),
    fc.tuple(fc.constantFrom('filter', 'exclude', 'search'), named),
  );
  const request = fc.tuple(
    fc.constantFrom(...EVERY_REPORT),
    fc.array(parameter, { minLength: 1, maxLength: 2 }),
  );
  const statuses = new Set();
  for (const [[name, query], parameters] of fc.sample(request, { seed: 11, numRuns: 80 })) {
    const path = `/v1/reports/${name}?${new URLSearchParams([...Object.entries(query), ...parameters])}`;
    const response = await collector.admin(path);
    expect([200, 400], `${path}: ${await response.text()}`).toContain(response.status);
    statuses.add(response.status);
  }
  expect(statuses.size).toBe(2);
});
