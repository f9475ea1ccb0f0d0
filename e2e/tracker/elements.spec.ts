import { expect, flush, test } from '../support/index.js';
import { at, expectSeen, received, seenIds, TIMING } from '../support/seen.js';

const card = (id) => `<seen-item id="${id}" content-id="${id}"><p>${id}</p></seen-item>`;
const trackerTag = (gateway, attributes = '') =>
  `<seen-tracker endpoint="${gateway.endpoint}" api-key="test-key" time-threshold="100" flush-interval="200" ${attributes}>`;

test('tracker and collection reach items across shadow roots, in order @main', async ({
  open,
  page,
  gateway,
}) => {
  await open(
    `${trackerTag(gateway, 'app-name="elements"')}<seen-collection name="home">
       ${card('first')}
       <div><template shadowrootmode="open"><div><template shadowrootmode="open">
         <seen-item content-id="deep" insertion-id="i1" properties='{"n":1}'><seen-action name="add-to-cart"><button>Add</button></seen-action></seen-item>
       </template></div></template></div>
       ${card('last')}
     </seen-collection></seen-tracker>`,
    { options: { endpoint: undefined } },
  );
  await expect.poll(() => seenIds(gateway)).toEqual(['deep', 'first', 'last']);
  const byPosition = received(gateway).sort((a, b) => a.position - b.position);
  expect(byPosition.map((event) => [event.collection, event.contentId])).toEqual([
    ['home', 'first'],
    ['home', 'deep'],
    ['home', 'last'],
  ]);
  await page.click('button');
  await expect
    .poll(() => gateway.events('action'))
    .toMatchObject([
      { actionType: 'add-to-cart', impressionId: byPosition[1].id, insertionId: 'i1', properties: { n: 1 } },
    ]);
  expect(gateway.requests[0].batch.context.appName).toBe('elements');
});

test('a collection that renders later around slotted items takes them over', async ({
  open,
  page,
  gateway,
}) => {
  await open(`<div id="host">${card('a')}</div>`, { head: TIMING, options: { 'time-threshold': '1m' } });
  await at(
    page,
    `await frames(); host.attachShadow({ mode: 'open' }).innerHTML = '<seen-collection name="late" time-threshold="100"><slot></slot></seen-collection>'`,
  );
  await expectSeen(page, gateway, ['a']);
  expect(received(gateway)[0].collection).toBe('late');
});

for (const mode of ['open', 'closed']) {
  test(`siblings that the slots of a ${mode} root part each get their own collection`, async ({
    open,
    page,
    gateway,
  }) => {
    const shelves =
      '<seen-collection name="left"><slot></slot></seen-collection><seen-collection name="right"><slot name="right"></slot></seen-collection>';
    await open(`<div id="host"><template shadowrootmode="${mode}">${shelves}</template></div>`, {
      head: TIMING,
    });
    const cards = card('a') + card('b').replace('<seen-item', '<seen-item slot="right"') + card('c');
    await at(page, `await frames(); host.innerHTML = '${cards}'`);
    await expectSeen(page, gateway, ['a', 'b', 'c']);
    const collections = Object.fromEntries(
      received(gateway).map((event) => [event.contentId, event.collection]),
    );
    expect(collections).toEqual({ a: 'left', b: 'right', c: 'left' });
  });
}

test('elements from the module wait for the script tag’s tracker', async ({ open, page, gateway, site }) => {
  await open(`<seen-collection name="home">${card('a')}</seen-collection>`, { options: false });
  await page.addScriptTag({ type: 'module', url: '/modules/elements.js' });
  await page.evaluate(
    (tag) => document.head.append(document.createRange().createContextualFragment(tag)),
    site.scriptTag(),
  );
  await expectSeen(page, gateway, ['a']);
  expect(received(gateway)[0].collection).toBe('home');
});

test('items follow properties, moves and removal', async ({ open, page, gateway }) => {
  await open(
    `<seen-collection name="one">${card('a')}</seen-collection><seen-collection name="two"></seen-collection>`,
    { head: TIMING },
  );
  await expectSeen(page, gateway, ['a']);
  await at(page, `Object.assign($('#a'), { contentId: 'b', position: 7, properties: { n: 2 } })`);
  await expectSeen(page, gateway, ['a', 'b']);
  await at(page, `$('[name=two]').append($('#a'))`);
  await expectSeen(page, gateway, ['a', 'b', 'b']);
  await at(page, `$('#a').contentId = 'c'; $('#a').remove()`);
  await expectSeen(page, gateway, ['a', 'b', 'b']);
  expect(received(gateway).at(-1)).toMatchObject({ collection: 'two', position: 7, properties: { n: 2 } });
});

test('a tracker element survives a move and a grant of consent, and stops when removed', async ({
  open,
  page,
  gateway,
}) => {
  await open(`${trackerTag(gateway, 'consent="pending"')}${card('a')}</seen-tracker><main></main>`, {
    head: TIMING,
    options: false,
  });
  await at(page, `window.counted = new Promise((resolve) => addEventListener('seen-impression', resolve))`);
  await page.addScriptTag({ type: 'module', url: '/modules/elements.js' });
  await at(
    page,
    `window.element = $('seen-tracker'); window.seenkit = element.tracker;
     await counted;
     $('main').append(element); element.setAttribute('consent', 'full'); await frames()`,
  );
  await expectSeen(page, gateway, ['a']);
  expect(await page.evaluate('element.tracker === seenkit')).toBe(true);
  await at(page, 'element.remove(); await frames()');
  expect(await page.evaluate(`seenkit.onAction('late')`)).toBeUndefined();
});

test('an action outside any item goes to its own tracker only', async ({ open, page, gateway }) => {
  await open(
    `${trackerTag(gateway)}<seen-action name="share"><button>Share</button></seen-action></seen-tracker>`,
  );
  await page.click('button');
  await flush(page);
  await page.evaluate(() => document.querySelector('seen-tracker').tracker.flush());
  expect(gateway.events('action')).toHaveLength(1);
});

for (const layout of ['display:grid;grid-template-columns:1fr 2fr;gap:9px', 'display:flex;gap:9px']) {
  test(`wrapping cards changes neither layout nor accessibility: ${layout}`, async ({
    open,
    page,
    browserName,
  }) => {
    const list = (wrap) =>
      `<ul style="${layout}">${wrap(
        'seen-collection',
        ['one', 'two<br>lines', 'three']
          .map((text) =>
            wrap(
              'seen-item',
              `<li style="flex:1">${text} ${wrap('seen-action', '<button>Add</button>')}</li>`,
            ),
          )
          .join(' '),
      )}</ul>`;
    const wrapped = list((tag, inner) => `<${tag} name="n" content-id="c">${inner}</${tag}>`);
    const observe = async (body, options) => {
      await open(body, options);
      const boxes = await page.$$eval('li,button', (all) =>
        all.map((element) => JSON.stringify(element.getBoundingClientRect())),
      );
      // The browser's own tree, where the DevTools protocol gives it.
      const session = browserName === 'chromium' && (await page.context().newCDPSession(page));
      const nodes = session ? (await session.send('Accessibility.getFullAXTree')).nodes : [];
      const roles = nodes
        .filter((node) => /^(list|listitem|button)$/.test(node.role?.value) && !node.ignored)
        .map((node) => node.role.value);
      return { boxes, roles: roles.sort(), snapshot: await page.locator('ul').ariaSnapshot() };
    };
    const plain = await observe(
      list((_, inner) => inner),
      {},
    );
    expect(await observe(wrapped, {})).toEqual(plain);
    const fallbackStyle =
      '<style>:is(seen-tracker, seen-collection, seen-item, seen-action):not(:defined) { display: contents }</style>';
    expect(await observe(wrapped, { options: false, head: fallbackStyle })).toEqual(plain);
  });
}

test('the page’s own display rules win, layered or not', async ({ open, page }) => {
  await open(
    '<seen-collection class="grid"><seen-item content-id="a"><p>a</p></seen-item></seen-collection>',
    {
      head: '<style>@layer base, utilities; @layer utilities { .grid { display: grid } } seen-item { display: flex }</style>',
    },
  );
  await expect(page.locator('seen-collection')).toHaveCSS('display', 'grid');
  await expect(page.locator('seen-item')).toHaveCSS('display', 'flex');
});

test('a new collection does not register the other items again', async ({ open, page, gateway }) => {
  await open(`<seen-collection name="one">${card('a')}</seen-collection>${card('loose')}`, { head: TIMING });
  await expectSeen(page, gateway, ['a', 'loose']);
  await at(
    page,
    `const { trackItem } = seenkit; window.registered = [];
     seenkit.trackItem = (element, ...rest) => (registered.push(element.id), trackItem(element, ...rest));
     document.body.insertAdjacentHTML('beforeend', '<seen-collection name="two">${card('b')}</seen-collection>'); await frames()`,
  );
  expect(await page.evaluate('registered')).toEqual(['b']);
});

test('a tracker element whose options are bound just after it is added leaks nothing', async ({
  open,
  page,
  gateway,
}) => {
  await open('<main></main>', { options: false, head: TIMING });
  await page.addScriptTag({ type: 'module', url: '/modules/elements.js' });
  await at(
    page,
    `await customElements.whenDefined('seen-tracker');
     $('main').innerHTML = '${trackerTag(gateway)}';
     Object.assign($('seen-tracker'), { consent: 'pending', appName: 'shop' });
     await frames()`,
  );
  expect(await page.evaluate('Object.keys(localStorage)')).toEqual([]);
  await at(
    page,
    `$('seen-tracker').consent = 'full'; await frames(); await $('seen-tracker').tracker.flush()`,
  );
  expect(gateway.events('view')).toHaveLength(1);
});
