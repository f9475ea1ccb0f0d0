import { readFileSync } from 'node:fs';
import { localize, snippet } from '../docs/snippets.js';
import { API_KEY } from '../support/index.js';
import { outlast, seenIds } from '../support/seen.js';
import { expect, pluginsReady, test } from './support.js';

const panel = (page) => page.getByRole('complementary', { name: 'Seenkit X-ray' });

const propose = (page, target) =>
  page.evaluate((selector) => {
    const { cards, ...rest } = xray.propose(document.querySelector(selector));
    const ids = cards.map(({ contentId, collides }) => (collides ? 'collides' : (contentId ?? 'none')));
    return { ...rest, ids };
  }, target);

const times = (count, make) => [...Array(count).keys()].map(make).join('');

for (const [file, targets, selector, ids] of [
  [
    'shop-homepage/dist/index.html',
    ['.card-img-top', '.bi-star-fill', '.card .btn'],
    '.card',
    Array(8).fill('none'),
  ],
  ['clean-blog/dist/index.html', ['.post-title', '.post-meta a'], '.post-preview', Array(4).fill('collides')],
  ['agency/dist/index.html', ['.portfolio-caption-heading'], '.portfolio-item', Array(6).fill('none')],
  ['agency/dist/index.html', ['.team-member .btn-social'], '.team-member', Array(3).fill('none')],
  ['modern-business/dist/index.html', ['#features .h5'], '#features .col', Array(4).fill('none')],
  ['modern-business/dist/blog-home.html', ['.card-title'], '.card:has(.card-img-top)', Array(3).fill('none')],
  ['modern-business/dist/index.html', ['.card-title', '.card-footer img'], '.card', Array(3).fill('none')],
]) {
  test(`finds ${selector} in the stock theme ${file.split('/')[0]}`, async ({ open, page, gateway }) => {
    const path = `node_modules/startbootstrap-${file}`;
    const [body] = /<body[\s\S]*<\/body>/.exec(readFileSync(path, 'utf8'));
    const styles = readFileSync(path.replace('index.html', 'css/styles.css'), 'utf8');
    // The themes name fonts, scripts and pictures on other hosts.
    await open(body, {
      head: `<style>${styles}</style>`,
      headers: { 'content-security-policy': `default-src 'unsafe-inline' blob: ${gateway.url}` },
    });
    await pluginsReady(page, 'xray');
    for (const target of targets)
      expect(await propose(page, target), target).toMatchObject({ selector, ids });
  });
}

const link = (n) => `<a href="/p/${n}?utm_source=x"><h3>Item ${n}</h3></a>`;

for (const [kind, markup, expected] of [
  [
    'generated and passing classes',
    `<ul>${times(3, (n) => `<li class="css-1x2y3z post-${n} ${n ? '' : 'first-item'} type-product product">${link(n)}</li>`)}</ul>`,
    { selector: 'li.product' },
  ],
  [
    'utility classes alone',
    `<nav class="flex p-4"></nav><div id="results">${times(3, (n) => `<div class="flex p-4 md:w-1/3 sc-bdVaJa">${link(n)}</div>`)}</div>`,
    { selector: '#results > div', isByLayout: false },
  ],
  [
    'nothing but layout',
    `<div class="row">${times(3, (n) => `<div class="col-4">${link(n)}</div>`)}</div>`,
    { selector: '.col-4', isByLayout: true },
  ],
  [
    "WordPress's numbered containers",
    `<main><div class="wp-container-7">${times(3, (n) => `<div>${link(n)}</div>`)}</div></main>`,
    { selector: 'main > div > div' },
  ],
  [
    'CSS modules',
    `<div>${times(3, (n) => `<div class="Tile_root__x7Fk2">${link(n)}</div>`)}</div>`,
    { selector: '[class*="Tile_root__"]', tag: expect.stringContaining('[class*=&quot;Tile_root__&quot;]') },
  ],
  [
    'a class that a menu shares',
    `<ol><li class="item"><b>Home</b></li></ol><ul class="shelf">${times(3, (n) => `<li class="item">${link(n)}</li>`)}</ul>`,
    { selector: '.shelf .item' },
  ],
  [
    'cards with no links',
    `<div>${times(3, (n) => `<article data-sku="S${n}"><h3>Item ${n}</h3></article>`)}</div>`,
    { selector: 'article', idAttribute: 'data-sku', ids: ['S0', 'S1', 'S2'] },
  ],
]) {
  test(`proposes stable names among ${kind}`, async ({ openWith, page }) => {
    await openWith({ xray: {} }, markup);
    expect(await propose(page, 'h3')).toMatchObject({ ids: ['/p/0', '/p/1', '/p/2'], ...expected });
  });
}

test("takes a gallery's pictures for cards, but not one card's several pictures", async ({
  openWith,
  page,
}) => {
  const pictures = times(2, () => '<img width="120" height="120" alt="">');
  await openWith(
    { xray: {} },
    `<div id="gallery">${times(2, () => `<div>${pictures}</div>`)}</div>
     <div>${times(3, (n) => `<div class="product"><div>${pictures}</div>${link(n)}</div>`)}</div>`,
  );
  expect(await propose(page, '#gallery img')).toMatchObject({ ids: Array(4).fill('none') });
  expect(await propose(page, '.product img')).toMatchObject({ selector: '.product' });
});

test('a click on a card gives a tag that counts the outlined ids, and follows no link', async ({
  openWith,
  open,
  page,
  context,
  gateway,
  site,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const card = (n) =>
    `<div class="col-4" style="float:left;width:150px"><div class="tile">${link(Math.min(n, 2))}${n}</div></div>`;
  const body = `<main>${times(4, card)}</main>`;
  await openWith({ xray: {} }, body, { options: { 'local-mode': true } });
  await page.getByRole('button', { name: 'Pick a card' }).click();
  const { x, y } = await page.locator('h3').first().boundingBox();
  await page.mouse.move(x + 5, y + 5);
  const labels = page.locator('seenkit-xray .outline b');
  await expect(labels).toHaveText(['/p/0', '/p/1', '/p/2', '/p/2']);
  await page.mouse.click(x + 5, y + 5);
  await expect(panel(page)).toContainText('.tile4 cards, named by linkIds collide: 2 cards');

  await page.getByRole('button', { name: 'Wider' }).click();
  await expect(panel(page)).toContainText('main > div4 cards');
  await page.getByRole('button', { name: 'Narrower' }).click();
  await expect(panel(page)).toContainText('.tile4 cards');
  await page.getByRole('button', { name: 'Copy tag' }).click();
  await expect(panel(page)).toContainText('Copied');
  const tag = await page.evaluate(() => navigator.clipboard.readText());
  await page.keyboard.press('Escape');
  await expect(panel(page)).toContainText('Why not counted');
  expect([page.url(), gateway.requests]).toEqual([`${site.url}/`, []]);

  await open(body, { options: false, head: tag });
  await expect.poll(() => seenIds(gateway)).toContain('/p/0');
  await outlast(page);
  expect(seenIds(gateway)).toEqual(['/p/0', '/p/1', '/p/2']);
});

const withBookmark = (gateway) =>
  `<a href="${localize(snippet('docs/xray.md', 'Picking a selector', 'js'), gateway.url, API_KEY)}">Bookmark</a>
   <div>${times(2, (n) => `<article>${link(n)}</article>`)}</div>`;

async function pickByBookmark(page) {
  await page.getByText('Bookmark').click();
  await expect(panel(page)).toContainText('Click one card');
  await page.locator('article h3').first().click({ force: true });
  return panel(page).locator('code').nth(1).textContent();
}

test("the docs' bookmarklet gives a whole tag on a page with none, and sends and stores nothing", async ({
  open,
  page,
  gateway,
}) => {
  await open(withBookmark(gateway), { options: false });
  const tag = await pickByBookmark(page);
  expect(tag.replace(/\s+/g, ' ')).toBe(
    `<script defer src="${gateway.url}/seenkit.js" data-endpoint="${gateway.endpoint}" data-api-key="${API_KEY}" data-selector="article"></script>`,
  );
  await page.getByRole('button', { name: 'Hide X-ray' }).click();
  expect(await pickByBookmark(page)).toBe(tag);
  await page.evaluate(() => seenkit.flush());
  expect([gateway.requests, await page.evaluate(() => localStorage.length)]).toEqual([[], 0]);
});

test("on a page with a tag, the bookmarklet's tag keeps its settings", async ({ open, page, gateway }) => {
  await open(withBookmark(gateway), {
    options: { consent: 'pending', occlusion: '', plugins: 'errors', selector: 'li', 'id-attribute': 'id' },
  });
  const tag = await pickByBookmark(page);
  for (const kept of ['consent="pending"', 'occlusion=""', 'plugins="errors"', 'selector="article"'])
    expect(tag).toContain(kept);
  expect(tag).not.toContain('id-attribute');
});

test('cards that a tag names by an attribute keep their ids', async ({ open, page }) => {
  await open(
    times(2, (n) => `<article data-code="SKU-${n}">${link(n)}</article>`),
    { options: { selector: 'article', 'id-attribute': 'data-code' } },
  );
  await pluginsReady(page, 'xray');
  expect(await propose(page, 'h3')).toMatchObject({
    ids: ['SKU-0', 'SKU-1'],
    tag: expect.stringContaining('data-id-attribute="data-code"'),
  });
});
