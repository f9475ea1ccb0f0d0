import { expect, flush, item, test } from '../support/index.js';
import { at, received } from '../support/seen.js';
import { library, pictureUrl, QUICK, ROUTER } from './helpers.js';

const options = QUICK;
const actions = (gateway) => gateway.events('action').map((event) => `${event.name} ${event.contentId}`);

async function drag(page, from, to, y = 50) {
  await page.mouse.move(from, y);
  await page.mouse.down();
  await page.mouse.move(to, y, { steps: 8 });
  await page.mouse.up();
}

test('dragging a Splide slide follows no link, and a click on it does', async ({
  open,
  page,
  site,
  gateway,
}) => {
  const slides = ['a', 'b', 'c'].map(
    (id) =>
      `<li class="splide__slide" data-seen-id="${id}"><a href="/${id}" style="display:block;height:100px">${id}</a></li>`,
  );
  await open(
    `<div class="splide"><div class="splide__track"><ul class="splide__list">${slides.join('')}</ul></div></div>
     <script>new Splide('.splide', { arrows: false, pagination: false, speed: 0 }).mount()</script>`,
    {
      options,
      head:
        (await library(site, '@splidejs/splide/dist/css/splide-core.min.css')) +
        (await library(site, '@splidejs/splide/dist/js/splide.min.js')),
    },
  );
  await drag(page, 700, 100);
  await expect(page.locator('.splide__slide.is-active')).not.toHaveAttribute('data-seen-id', 'a');
  await flush(page);
  expect(actions(gateway)).toEqual([]);

  const id = await page.getAttribute('.splide__slide.is-active', 'data-seen-id');
  await page.click('.splide__slide.is-active a');
  await page.waitForURL(`**/${id}`);
  await expect.poll(() => actions(gateway)).toEqual([`navigate ${id}`]);
});

const WIDE_LINK = item(
  'a',
  '',
  '<a href="/a" draggable="false" style="display:block;height:100px;user-select:none">a</a>',
);

for (const [name, listen] of Object.entries({
  'on the way down': `a.addEventListener('click', cancel, true)`,
  'on the way up': `document.addEventListener('click', cancel)`,
  'before anyone else hears it': `addEventListener('click', (event) => { cancel(event); event.stopPropagation(); }, true)`,
})) {
  test(`a drag whose click is cancelled ${name} logs nothing, and the keyboard then does`, async ({
    open,
    page,
    gateway,
  }) => {
    await open(`${WIDE_LINK}<script>const cancel = (event) => event.preventDefault(); ${listen}</script>`, {
      options,
    });
    await drag(page, 500, 300);
    await flush(page);
    expect(actions(gateway)).toEqual([]);
    expect(received(gateway).filter((event) => event.trigger === 'action')).toEqual([]);
    await page.press('a', 'Enter');
    await flush(page);
    expect(actions(gateway)).toEqual(['navigate a']);
  });
}

test('a drag that the page lets through follows the link', async ({ open, page, gateway }) => {
  await open(WIDE_LINK, { options });
  await drag(page, 500, 300);
  await page.waitForURL('**/a');
  await expect.poll(() => actions(gateway)).toEqual(['navigate a']);
});

test('a router’s link counts, with an unsteady hand too, before the URL has changed', async ({
  open,
  page,
  gateway,
}) => {
  await open(WIDE_LINK, { head: ROUTER, options });
  await drag(page, 300, 302);
  await expect.poll(() => actions(gateway)).toEqual(['navigate a']);
  await at(page, `history.pushState(0, '', '/a')`);
  await flush(page);
  expect(gateway.events('action')).toMatchObject([{ viewId: gateway.events('view')[0].viewId }]);
});

test('a click that follows no link logs nothing', async ({ open, page, gateway }) => {
  const cases = {
    'placeholder link': '<a class="go" href="#" onclick="return false">Save</a>',
    'script link': '<a class="go" href="javascript:void(0)">Quick view</a>',
    'anchor without an address': '<a class="go">More</a>',
    'button in a link': '<a href="/x">Lamp <button class="go" onclick="return false">Like</button></a>',
    'checkbox in a link': '<a href="/x">Lamp <input class="go" type="checkbox"></a>',
    'text beside a link': '<span class="go">Lamp</span> <a href="/x">More</a>',
  };
  const cards = Object.entries(cases).map(([id, markup]) => item(id, 'height:40px', markup));
  await open(cards.join(''), { options });
  for (const target of await page.locator('.go').all()) await target.click();
  await flush(page);
  expect(actions(gateway)).toEqual([]);
});

test('links of every kind log navigate', async ({ open, page, site, gateway }) => {
  const shape = '<rect class="go" width="100" height="50"/>';
  await open(
    `<svg width="100" height="50"><a xlink:href="/old" data-seen-id="old">${shape}</a></svg>
     <svg width="100" height="50"><a href="/new" data-seen-id="new">${shape}</a></svg>
     ${item('chart', '', `<svg width="100" height="50"><a xlink:href="/chart">${shape}</a></svg>`)}
     ${item('route', '', '<a class="go" href="#/route">Route</a>')}
     ${item('map', '', `<img src="${pictureUrl(100, 50)}" usemap="#m"><map name="m"><area shape="default" href="/map"></map>`)}`,
    { head: ROUTER, options },
  );
  for (const target of await page.locator('.go').all()) await target.click();
  const { x, y } = await page.locator('img').boundingBox();
  await page.mouse.click(x + 20, y + 20);
  await flush(page);
  expect(gateway.events('action').map((event) => [event.contentId, event.targetUrl])).toEqual([
    ['old', `${site.url}/old`],
    ['new', `${site.url}/new`],
    ['chart', `${site.url}/chart`],
    ['route', `${site.url}/#/route`],
    ['map', `${site.url}/map`],
  ]);
});

test('a button in a link that the page lets through follows the link', async ({ open, page, gateway }) => {
  await open(item('a', '', '<a href="/a"><button type="button">Shop now</button></a>'), { options });
  await page.click('button');
  await page.waitForURL('**/a');
  await expect.poll(() => actions(gateway)).toEqual(['navigate a']);
});

test.describe('on a touch screen @chromium', () => {
  test.use({ hasTouch: true });

  test('a tap on a router’s link counts after a swipe elsewhere', async ({ open, page, gateway }) => {
    await open(WIDE_LINK, { head: ROUTER, options });
    await drag(page, 700, 100, 400);
    await page.tap('a');
    await expect.poll(() => actions(gateway)).toEqual(['navigate a']);
  });
});

for (const [name, change] of Object.entries({
  'shows the next advert in the card': `second.dataset.seenId = 'next'`,
  'removes the card': 'second.remove()',
})) {
  test(`a link keeps its item when the click ${name}`, async ({ open, page, gateway }) => {
    const link = `<a href="#details"><button onclick="${change}">More</button></a>`;
    await open(item('first') + item('second', '', link), { options: { 'time-threshold': 60_000 } });
    await page.click('button');
    await flush(page);
    const clicked = { contentId: 'second', position: 1 };
    expect(received(gateway)).toMatchObject([clicked]);
    expect(gateway.events('action')).toMatchObject([{ ...clicked, impressionId: received(gateway)[0].id }]);
  });
}
