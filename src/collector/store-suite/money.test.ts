import { afterEach, expect, test, vi } from 'vitest';
import { click, event, impression, startTestCollector } from '../testing/collector.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../time.js';

const NOON = Math.floor(Date.now() / DAY_MS) * DAY_MS - 3.5 * DAY_MS;
const STAFF = { context: { internal: true } };

afterEach(() => vi.useRealTimers());

const shown = (minute, fields) =>
  impression({
    time: NOON + minute * MINUTE_MS,
    trigger: 'viewable',
    sessionId: 's',
    anonUserId: 'ann',
    ...fields,
  });
const after = (of, minutes, fields) => click(of, { time: of.time + minutes * MINUTE_MS, ...fields });
const line = (contentId, quantity, price, currency = 'EUR') => ({ contentId, quantity, price, currency });
const purchase = (orderId, cart, fields) =>
  event('action', {
    actionType: 'purchase',
    time: NOON + HOUR_MS,
    anonUserId: 'ann',
    orderId,
    cart,
    ...fields,
  });
const refund = (orderId, cart, fields) =>
  event('action', { actionType: 'refund-purchase', orderId, cart, ...fields });

test('billing puts each impression in one column, and periods add up', async () => {
  const collector = await startTestCollector();
  const [first, repeat, slow, manual] = [
    shown(0, { insertionId: 'x' }),
    shown(90, { insertionId: 'x' }),
    shown(1, { insertionId: 'x', sessionId: 'other' }),
    shown(-1, { insertionId: 'x', trigger: 'manual' }),
  ];
  const plain = [shown(2), shown(3)];
  await collector.send([
    repeat,
    first,
    slow,
    manual,
    ...plain,
    after(repeat, 30),
    after(slow, 31),
    after(manual, 1),
  ]);
  await collector.send([shown(-2, { insertionId: 'x' }), after(plain[0], 1)], STAFF);
  const statement = {
    collection: 'home',
    gross: 7,
    invalid: 1,
    unmeasured: 1,
    repeats: 1,
    billable: 4,
    billableClicks: 1,
  };
  expect(await collector.report('billing')).toEqual([{ ...statement, seenRate: null }]);
  expect(await collector.report('billing', { clickWindow: '1h' })).toMatchObject([{ billableClicks: 2 }]);
  const split = NOON + HOUR_MS;
  expect(await collector.report('billing', { to: split })).toMatchObject([
    { ...statement, gross: 6, repeats: 0 },
  ]);
  expect(await collector.report('billing', { from: split })).toMatchObject([
    { gross: 1, repeats: 1, billable: 0, billableClicks: 0 },
  ]);
});

test('what arrives after the cut-off changes no figure', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const collector = await startTestCollector();
  const seen = shown(5, { insertionId: 'x', viewId: 'v' });
  await collector.send([seen, purchase('1', [line('lamp', 1, 10)])]);
  const closed = { by: 'page', receivedBefore: Date.now() + 1 };
  const figures = (query) =>
    Promise.all(['billing', 'revenue', 'breakdown'].map((name) => collector.report(name, query)));
  const billed = await figures(closed);
  vi.setSystemTime(closed.receivedBefore);
  await collector.send([
    shown(0, { insertionId: 'x' }),
    after(seen, 1),
    event('view', { viewId: 'v', url: 'https://a.test/' }),
    refund('1'),
  ]);
  expect(await figures(closed)).toEqual(billed);
  for (const [index, now] of (await figures({ by: 'page' })).entries())
    expect(now).not.toEqual(billed[index]);
});

test('a line is credited to the last click, or else the last measured view, of the same visitor and item', async () => {
  const collector = await startTestCollector();
  const clicked = shown(-3 * 24 * 60, { collection: 'search', anonUserId: 'phone', userId: 'u' });
  const [earlier, strangers] = [
    shown(-4 * 24 * 60, { collection: 'old' }),
    shown(0, { anonUserId: 'bob', contentId: 'vase' }),
  ];
  const cart = [
    line('lamp', 3, 0.1),
    line('rug', 0.25, 40),
    line('vase', 1, 19.99),
    line('vase', 1, 1e-2, 'USD'),
  ];
  await collector.send([
    ...[clicked, after(clicked, 1, { actionType: 'add-to-cart' }), earlier, after(earlier, 1), shown(1)],
    ...[shown(0, { contentId: 'rug', collection: 'old' }), shown(1, { contentId: 'rug' })],
    ...[
      shown(2, { contentId: 'rug', collection: 'told', trigger: 'manual' }),
      shown(61, { contentId: 'rug', collection: 'late' }),
    ],
    ...[strangers, after(strangers, 1), shown(-24 * 60, { contentId: 'vase' })],
    purchase('1', cart),
    purchase('1', [line('lamp', 9, 9)], { time: NOON + 2 * HOUR_MS, anonUserId: undefined, userId: 'u' }),
  ]);
  await collector.send([purchase('1', [line('lamp', 7, 7)], { time: NOON }), purchase('2', cart)], STAFF);
  const row = (collection, credit, currency, units, revenue) => ({
    collection,
    credit,
    currency,
    orders: 1,
    units,
    revenue,
  });
  expect(await collector.report('revenue')).toEqual([
    row('', 'none', 'EUR', 1, 19.99),
    row('home', 'view', 'EUR', 0.25, 10),
    row('search', 'click', 'EUR', 3, 0.3),
    row('', 'none', 'USD', 1, 0.01),
  ]);
  const narrow = { by: 'contentId,position', clickWindow: '1d', filter: 'contentId:lamp' };
  expect(await collector.report('revenue', narrow)).toMatchObject([
    { contentId: 'lamp', position: '', credit: 'view' },
  ]);
});

test("refunds count once, at the purchase's price and in its period, and never for more than was bought", async () => {
  const collector = await startTestCollector();
  const [lamp, rug] = [line('lamp', 1, 999), line('rug', 5, 1)];
  await collector.send([
    purchase('1', [line('lamp', 2, 10), line('lamp', 3, 20), line('rug', 1, 50)]),
    ...[refund('1', [lamp, rug]), refund('1', [rug, lamp])],
    ...['a', 'a', 'b'].map((refundId) => refund('1', [lamp], { refundId })),
    ...[purchase(2, [line('sofa', 1, 500)]), refund('2')],
    ...[
      purchase(undefined, [line('vase', 1, 1.1)]),
      purchase(undefined, [line('vase', 1, 2.2)]),
      refund(undefined),
    ],
  ]);
  await collector.send([refund('1')], STAFF);
  expect(await collector.report('revenue', { by: 'contentId', to: NOON + DAY_MS })).toMatchObject([
    { contentId: 'lamp', orders: 1, units: 2, revenue: 40 },
    { contentId: 'vase', orders: 2, units: 2, revenue: 3.3 },
  ]);
});

test('a cart that makes no sense adds nothing, and spoils no other', async () => {
  const collector = await startTestCollector();
  const amounts = [{ toString: 1 }, [], 'many', -1, 1e308, 9e11, 1e-300, true, 'NaN', 'Infinity'];
  const carts = [
    7,
    'lamp',
    { lamp: 1 },
    [null, 3, 'x', []],
    amounts.map((quantity) => line('odd', quantity, 9e11)),
  ];
  await collector.send([
    ...carts.flatMap((cart, index) => [
      purchase(`odd ${index}`, cart),
      refund('good', index > 2 ? cart : [{}]),
    ]),
    purchase('good', [line('lamp', '2', '19.99'), { contentId: 'lamp', price: 0.1 + 0.2, currency: 'EUR' }]),
  ]);
  expect(await collector.report('revenue', { by: 'contentId' })).toEqual([
    { contentId: 'lamp', credit: 'none', currency: 'EUR', orders: 1, units: 3, revenue: 40.28 },
  ]);
});

test('a refund may give a lone line or a negative quantity, and one that cannot be read takes back nothing', async () => {
  const collector = await startTestCollector();
  await collector.send([
    purchase('1', [line('lamp', 4, 10), line('lamp', 1, 10, 'eur')]),
    ...[refund('1', line('lamp', 1)), refund('1', [line('lamp', -2)]), refund('1', 'lamp')],
  ]);
  expect(await collector.report('revenue')).toMatchObject([{ currency: 'EUR', units: 2, revenue: 20 }]);
});

test('a line that cannot be read is counted in the delivery report, and a refund needs no price', async () => {
  const collector = await startTestCollector();
  await collector.send([
    purchase('1', [line('lamp', 3, 10), line('rug', 1, '19,99'), 'vase']),
    purchase('2'),
    refund('1', [line('lamp', 1, '10,00'), line('lamp', 'all')]),
  ]);
  expect(await collector.report('revenue')).toMatchObject([{ units: 2, revenue: 20 }]);
  expect((await collector.report('delivery')).filter(({ outcome }) => outcome !== 'stored')).toEqual([
    { outcome: 'uncounted', reason: "a purchase's line cannot be read", count: 2 },
    { outcome: 'uncounted', reason: "a refund's line cannot be read", count: 1 },
  ]);
});

test('an order that is announced without a cart takes the lines of its next copy', async () => {
  const collector = await startTestCollector();
  await collector.send([
    shown(0),
    purchase('1', undefined, { time: NOON + MINUTE_MS }),
    purchase('1', [line('lamp', 1, 10)], { anonUserId: undefined }),
  ]);
  expect(await collector.report('revenue')).toMatchObject([{ credit: 'view', orders: 1, revenue: 10 }]);
});

test('of showings at the same moment, the one with the first id is billable', async () => {
  const collector = await startTestCollector();
  await collector.send(['c', 'a', 'd', 'b'].map((id) => shown(0, { id, collection: id, insertionId: 'x' })));
  expect((await collector.report('billing')).map(({ billable }) => billable)).toEqual([1, 0, 0, 0]);
});
