import { expect, test } from 'vitest';
import { toLogRequest } from './index.js';

const IDS = { time: 1750000000000, sessionId: 's', viewId: 'v', anonUserId: 'a' };
const USER = {
  userInfo: { anonUserId: 'a', logUserId: 'a' },
  timing: { clientLogTimestamp: '1750000000000' },
};
const IN_VIEW = { ...USER, sessionId: 's', viewId: 'v' };
const clientInfo = { clientType: 'PLATFORM_CLIENT', trafficType: 'PRODUCTION' };

const actionFor = (fields) => toLogRequest([{ ...IDS, id: 'x', type: 'action', ...fields }]).action[0];

test('a visit becomes linked records, and other events are left out', () => {
  const events = [
    { id: '1', type: 'session' },
    { id: '2', type: 'session', userId: 'u' },
    { id: '3', type: 'view', contentId: 'shop', url: 'https://a.test/' },
    {
      id: 'i1',
      type: 'impression',
      collection: 'home',
      contentId: 'lamp',
      position: 0,
      properties: { shelf: 'sale' },
    },
    { id: 'i2', type: 'impression', insertionId: 'ins' },
    {
      id: 'x',
      type: 'action',
      name: 'open',
      actionType: 'navigate',
      impressionId: 'i1',
      targetUrl: 'https://a.test/lamp',
    },
    { id: '4', type: 'ping' },
  ].map((event) => ({ ...IDS, ...event }));
  expect(toLogRequest(events, { platformId: 7 })).toStrictEqual({
    platformId: '7',
    clientInfo,
    user: [{ ...USER, userInfo: { ...USER.userInfo, userId: 'u' } }],
    view: [
      {
        ...IN_VIEW,
        contentId: 'shop',
        name: 'shop',
        viewType: 'WEB_PAGE',
        webPageView: { url: 'https://a.test/' },
      },
    ],
    impression: [
      {
        ...IN_VIEW,
        impressionId: 'i1',
        contentId: 'lamp',
        sourceType: 'CLIENT_BACKEND',
        clientPosition: { index: [0] },
        properties: { struct: { collection: 'home', shelf: 'sale' } },
      },
      { ...IN_VIEW, impressionId: 'i2', insertionId: 'ins', sourceType: 'DELIVERY' },
    ],
    action: [
      {
        ...IN_VIEW,
        actionId: 'x',
        impressionId: 'i1',
        name: 'open',
        actionType: 'NAVIGATE',
        navigateAction: { targetUrl: 'https://a.test/lamp' },
      },
    ],
  });
  expect(toLogRequest([])).toStrictEqual({ clientInfo });
});

test('action types take their enum names, and unknown ones are custom', () => {
  expect(actionFor({ actionType: 'remove-from-cart' }).actionType).toBe('REMOVE_FROM_CART');
  for (const actionType of ['custom', 'teleport', undefined]) {
    expect(actionFor({ actionType, name: 'zoom' })).toMatchObject({
      actionType: 'CUSTOM_ACTION_TYPE',
      customActionType: 'zoom',
    });
  }
});

test('carts are in millionths, without the lines and values that would spoil the action', () => {
  const cart = [
    { contentId: 'lamp', quantity: 2, price: 19.99, currency: 'eur' },
    { contentId: 'rug', quantity: 0.3, price: 1.005, currency: 'PLN' },
    { contentId: 'sofa', price: 'free' },
    { contentId: 'none', quantity: 0 },
    null,
  ];
  expect(actionFor({ actionType: 'purchase', cart, properties: 'text' })).toStrictEqual({
    ...IN_VIEW,
    actionId: 'x',
    actionType: 'PURCHASE',
    cart: {
      contents: [
        { contentId: 'lamp', quantity: '2', pricePerUnit: { currencyCode: 'EUR', amountMicros: '19990000' } },
        { contentId: 'rug', quantity: '1', pricePerUnit: { amountMicros: '1005000' } },
        { contentId: 'sofa', quantity: '1' },
      ],
    },
  });
});
