import { readFileSync } from 'node:fs';
import { item } from '../support/index.js';
import { expect, pluginsReady, test } from './support.js';

const SHOP = `<script>
  function gtag() { dataLayer.push(arguments); }
  const order = (id, items = [{ item_id: 'lamp', price: '19.99' }]) => ({ transaction_id: id, currency: 'EUR', items });
  const buy = (id, items) => dataLayer.push({ event: 'purchase', ecommerce: order(id, items) });

  // What Tag Manager does to a layer: it reads what is there, wraps push, stamps entries and keeps the last 300.
  function startTagManager() {
    const layer = (window.dataLayer ||= []);
    const push = layer.push;
    window.tagged = [...layer];
    layer.push = function (...entries) {
      push.apply(layer, entries);
      tagged.push(...entries);
      for (const entry of entries) entry['gtm.uniqueEventId'] = tagged.length;
      while (this.length > 300) this.shift();
      return true;
    };
  }
</script>`;

const orderIds = (actions) => actions.map(({ orderId }) => orderId);

for (const tagManager of ['before', 'after', 'never']) {
  test(`reads both forms, early and late, with Tag Manager ${tagManager}${tagManager === 'before' ? ' @main' : ''}`, async ({
    openWith,
    page,
    arrived,
    warnings,
  }) => {
    const early = `<script>
      window.dataLayer = [];
      buy('early'); gtag('event', 'purchase', order('early-gtag'));
      ${tagManager === 'before' ? 'startTagManager()' : ''}
    </script>`;
    await openWith({ datalayer: {} }, SHOP + early);
    if (tagManager === 'after') await page.evaluate(() => startTagManager());
    const seenByOthers = await page.evaluate(() => {
      const result = buy(1001, [{ item_id: 'rope', price: '4,50', quantity: '2.5' }]);
      gtag('event', 'purchase', order('twice'));
      buy('twice');
      gtag('event', 'view_item', order('no order'));
      gtag('event', 'refund', { transaction_id: 'early' });
      dataLayer.push(
        { ecommerce: null },
        { event: 'refund', ecommerce: { ...order('twice'), refund_id: 'r1' } },
      );
      return { result, entries: dataLayer.length, tagged: window.tagged?.length };
    });
    expect(seenByOthers).toEqual(
      tagManager === 'never' ? { result: 3, entries: 9 } : { result: true, entries: 9, tagged: 9 },
    );

    const cart = [{ contentId: 'lamp', quantity: 1, price: 19.99, currency: 'EUR' }];
    const rope = [{ contentId: 'rope', quantity: 2.5, price: 4.5, currency: 'EUR' }];
    const actions = await arrived('action');
    expect(actions.map((each) => [each.actionType, each.orderId, each.cart, each.refundId])).toEqual([
      ['purchase', 'early', cart, undefined],
      ['purchase', 'early-gtag', cart, undefined],
      ['purchase', '1001', rope, undefined],
      ['purchase', 'twice', cart, undefined],
      ['refund-purchase', 'early', undefined, undefined],
      ['refund-purchase', 'twice', cart, 'r1'],
    ]);
    expect(warnings).toEqual([]);
  });
}

test('makes no layer, and follows one that is made, replaced or given another push', async ({
  openWith,
  page,
  gateway,
}) => {
  await openWith({ datalayer: {} }, SHOP);
  expect(await page.evaluate(() => 'dataLayer' in window)).toBe(false);
  await page.addScriptTag({ content: `var dataLayer = []; buy('made')` });
  await expect.poll(() => orderIds(gateway.events('action'))).toEqual(['made']);
  expect(await page.evaluate(() => Object.keys(dataLayer))).toEqual(['0']);

  await page.evaluate(() => {
    dataLayer.push = Array.prototype.push;
    buy('past push');
  });
  await expect.poll(() => gateway.events('action')).toHaveLength(2);
  await page.evaluate(() => {
    dataLayer = [];
    buy('replaced');
    location.assign('/next');
  });
  await expect.poll(() => orderIds(gateway.events('action'))).toEqual(['made', 'past push', 'replaced']);
});

test('bad entries become problems, stay as they are, and never throw into the page', async ({
  openWith,
  page,
  arrived,
  warnings,
}) => {
  await openWith({ datalayer: { name: 'shopLayer' } }, `${SHOP}<script>dataLayer = shopLayer = []</script>`);
  const isUnchanged = await page.evaluate(() => {
    const entry = {
      event: 'purchase',
      ecommerce: order('T1', [{ item_id: 'rug', price: 'n/a' }, { item_id: 'lamp' }]),
    };
    const before = JSON.stringify(entry);
    dataLayer.push(entry, null, 5, () => {}, Object.create(null), document.body);
    gtag('event', 'refund', order('T1', [{ quantity: 1 }]));
    dataLayer.push({
      get event() {
        throw new Error('a getter threw');
      },
    });
    dataLayer.push({ getUntrustedMessageValue: () => ({ event: 'purchase', ecommerce: order('T2') }) });
    seenkit.flush();
    return JSON.stringify(entry) === before;
  });
  expect(isUnchanged).toBe(true);
  expect(await arrived('action')).toMatchObject([{ cart: [{ contentId: 'lamp' }] }, { orderId: 'T2' }]);
  expect(warnings).toEqual(
    [/purchase T1: item 1 .*price/, /refund T1: item 1/, /refund T1: it is not logged/, /a getter threw/].map(
      (cause) => expect.stringMatching(cause),
    ),
  );
});

for (const [start, sent] of [
  ['pending', ['before', 'unwatched', 'after']],
  ['off', ['after']],
  ['performance', ['after']],
]) {
  test(`a grant after ${start} consent sends the orders: ${sent}`, async ({ openWith, page, arrived }) => {
    const body = `${SHOP}<script>dataLayer = []; buy('before')</script>`;
    await openWith({ datalayer: {} }, body, { options: { consent: start } });
    await page.evaluate(() => {
      dataLayer = [...dataLayer];
      buy('unwatched');
      seenkit.setConsent('full');
      buy('after');
      seenkit.startView('next');
    });
    expect(orderIds(await arrived('action'))).toEqual(sent);
  });
}

test('what is sold by its SKU gets the id that it was shown under', async ({ open, page, gateway, site }) => {
  const head = `<script>seenkitConfig = { datalayer: { linkFrom: 'item_url', idFrom: (item) => item.parent } }</script>`;
  const cards = `<p class="card"><a href="/products/café?utm_source=home">Café</a></p>${item('rug')}`;
  await open(SHOP + cards, { head, options: { selector: '.card' } });
  await expect.poll(() => gateway.events('impression')).toHaveLength(2);
  await page.evaluate((origin) => {
    window.dataLayer = [];
    buy('T1', [
      { item_id: 'SKU-1', item_url: `${origin}/products/café?email=ann@example.com#reviews` },
      { item_id: 'SKU-2', parent: 'rug' },
      { item_id: 'SKU-3' },
    ]);
  }, site.url);
  await pluginsReady(page, 'datalayer');
  const shown = gateway.events('impression').map(({ contentId }) => contentId);
  await expect
    .poll(() =>
      gateway
        .events('action')[0]
        ?.cart.map(({ contentId }) => contentId)
        .sort(),
    )
    .toEqual([...shown, 'SKU-3'].sort());
});

for (const partytown of ['before', 'after']) {
  test(`orders are read with Partytown's snippet ${partytown}, and still forwarded`, async ({
    openWith,
    page,
    arrived,
  }) => {
    const snippet = `partytown = { forward: [['dataLayer.push', { preserveBehavior: true }]], fallbackTimeout: 0, lib: 'none' };
      ${readFileSync('node_modules/@qwik.dev/partytown/lib/partytown.js', 'utf8')}`;
    const early = `<script>dataLayer = []; ${partytown === 'before' ? snippet : ''}; buy('early')</script>`;
    await openWith({ datalayer: {} }, SHOP + early);
    if (partytown === 'after') await page.addScriptTag({ content: snippet });
    const forwarded = await page.evaluate(() => {
      buy('late');
      return _ptf.flatMap((call) => call[0].ecommerce?.transaction_id ?? []);
    });
    expect(forwarded).toEqual(['early', 'late']);
    expect(orderIds(await arrived('action'))).toEqual(['early', 'late']);
  });
}
