import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_JSON_LENGTH } from '../../protocol/limits.js';
import { readAmount } from './amounts.js';
import { createEntryReader } from './entries.js';
import { readOrder } from './order.js';

function read(...entries) {
  const problems = [];
  const tools = { shownId: () => undefined, complain: (message) => problems.push(message) };
  const actions = entries
    .map(createEntryReader())
    .flatMap((announcement) => (announcement && readOrder(announcement, tools)) ?? []);
  return { actions, problems };
}

const lamp = { item_id: 'lamp', price: 20 };
const order = { transaction_id: 'T1', currency: 'EUR', items: [lamp] };
const line = { contentId: 'lamp', quantity: 1, price: 20, currency: 'EUR' };
const gtag = (...args) => ({ ...args, length: args.length });
const purchase = (fields) => ({ event: 'purchase', ecommerce: { ...order, ...fields } });
const refund = (fields) => ({ event: 'refund', ecommerce: { transaction_id: 'T1', ...fields } });

test.each([
  [' 19.990 ', 19.99],
  ['.5', 0.5],
  ['19,99 €', 19.99],
  ['0,250', 0.25],
  ['$1,299.00', 1299],
  ['1.299,5', 1299.5],
  ['1\u202f299,00', 1299],
  ["1'299.00", 1299],
  ['1,00,000.00', 100_000],
  ['-3', -3],
  ['EUR 19.99', 19.99],
  ['19,99 EUR', 19.99],
  ...['1,299', '1.2.3', 'free', 'EUR', '1 EUR 5', '0x10', '', Number.NaN, true, [1]].map((value) => [
    value,
    undefined,
  ]),
])('the amount %j is %j', (typed, amount) => {
  expect(readAmount(typed)).toBe(amount);
});

test.each([
  ['gtag', gtag('event', 'purchase', order)],
  ['gtag with an ecommerce object', gtag('event', 'purchase', { ecommerce: order })],
  ['gtag, sent to Analytics among others', gtag('event', 'purchase', { ...order, send_to: ['AW-1', 'G-1'] })],
  ...[
    gtag('set', { currency: 'EUR' }),
    gtag('set', 'currency', 'EUR'),
    gtag('config', 'G-1', { currency: 'EUR' }),
  ].map((setting) => [
    `gtag with its currency from ${setting[0]}`,
    setting,
    gtag('set', { country: 'DE' }),
    gtag('event', 'purchase', { ...order, currency: undefined }),
  ]),
  [
    "an event whose currency is not gtag's",
    gtag('set', { currency: 'USD' }),
    gtag('event', 'purchase', order),
  ],
  ['older item fields', purchase({ items: [{ id: 'lamp', name: 'A lamp', price: 20 }] })],
  ['an older name alone', purchase({ items: [{ name: 'lamp', price: 20 }] })],
  [
    "Universal Analytics' fields",
    {
      event: 'purchase',
      ecommerce: {
        currencyCode: 'EUR',
        purchase: { actionField: { id: 'T1' }, products: [{ id: 'lamp', price: '20' }] },
      },
    },
  ],
  [
    'its copy for Analytics, not from those for advertising',
    gtag('event', 'purchase', { transaction_id: 'T1', value: 20, send_to: 'DC-1/sale/shop+transactions' }),
    gtag('event', 'purchase', { ...order, items: [{ id: 'feed_DE_7' }], send_to: ['AW-1/label'] }),
    gtag('event', 'purchase', order),
  ],
  ['flat fields', { event: 'purchase', ...order }],
  ['an event model', { event: 'purchase', eventModel: order }],
  ['nested fields', { event: 'purchase', ecommerce: { purchase: order } }],
  ['two pushes', { ecommerce: order }, { event: 'gtm.dom' }, { event: 'purchase' }],
  ['a numbered object', purchase({ items: { 3: lamp } })],
  ['a bare item', purchase({ items: lamp })],
  ['JSON text', purchase({ items: JSON.stringify([lamp]) })],
  [
    'text',
    purchase({
      currency: 'USD',
      items: [{ item_name: ' lamp', price: '20', quantity: '', currency: 'eur', discount: 5 }],
    }),
  ],
])('a purchase is read from %s', (_, ...entries) => {
  expect(read(...entries)).toEqual({
    actions: [{ name: 'purchase', details: { orderId: 'T1', cart: [line] } }],
    problems: [],
  });
});

test("a refund never borrows an earlier event's order", () => {
  expect(read(purchase(), { event: 'refund' }).actions).toHaveLength(1);
  expect(read({ ecommerce: order }, { ecommerce: null }, { event: 'refund' }).actions).toEqual([]);
});

test('each bad line gets a problem, and the others are kept', () => {
  const items = [null, { price: 1 }, { ...lamp, price: '1,299' }, { ...lamp, quantity: 0 }, lamp];
  const { actions, problems } = read(purchase({ items }));
  expect(actions[0].details.cart).toEqual([line]);
  expect(problems).toEqual(
    [/1 .*object/, /2 .*item_id/, /3 .*price/, /4 .*quantity/].map((cause) => expect.stringMatching(cause)),
  );
});

test('a refund is whole only if it names no items', () => {
  const whole = { name: 'refund-purchase', details: { orderId: 'T1' } };
  for (const items of [undefined, null, []]) expect(read(refund({ items })).actions).toEqual([whole]);
  expect(
    read(refund({ refund_id: 7, items: [{ item_id: 12, quantity: '-0.5' }, {}] })).actions,
  ).toMatchObject([{ details: { refundId: '7', cart: [{ contentId: '12', quantity: 0.5 }] } }]);
  for (const partial of [
    refund({ products: [{ id: 'lamp' }] }),
    refund({ items: [], products: [{ id: 'lamp' }] }),
    gtag('event', 'refund', { transaction_id: 'T1', ecommerce: { items: [lamp] } }),
  ]) {
    expect(read(partial).actions).toMatchObject([{ details: { cart: [{ contentId: 'lamp' }] } }]);
  }
  expect(read(refund({ products: 'lamp' })).actions).toEqual([]);
  const someItems = fc
    .anything()
    .filter((items) => items != null && !/^"?\[\]"?$/.test(JSON.stringify(items)));
  fc.assert(
    fc.property(someItems, (items) => {
      const { actions, problems } = read(refund({ items }));
      return actions.length > 0 ? actions[0].details.cart.length > 0 : problems.length > 0;
    }),
    { seed: 4, numRuns: 500 },
  );
});

test("a refund's line needs no readable price, since it is taken back at the purchase's", () => {
  const { actions, problems } = read(refund({ items: [{ ...lamp, price: '1,299' }] }));
  expect(actions[0].details.cart).toEqual([{ contentId: 'lamp', quantity: 1 }]);
  expect(problems).toEqual([]);
});

test('a list that is too long keeps the lines that fit', () => {
  const { actions, problems } = read(purchase({ items: Array(5000).fill(lamp) }));
  const { cart } = actions[0].details;
  expect(MAX_JSON_LENGTH - JSON.stringify(cart).length).toBeOneOf([...JSON.stringify(line)].map((_, n) => n));
  expect(problems).toEqual([expect.stringContaining(`from number ${cart.length + 1} on`)]);
  expect(read(purchase({ items: Array(2 ** 32 - 1) })).problems).toHaveLength(1002);
});
