import { readFileSync } from 'node:fs';
import type { Gateway } from '../support/gateway.js';
import { API_KEY, test as base, expect, flush, item } from '../support/index.js';
import { localize, snippet } from './snippets.js';

const test = base.extend<{ recipe(heading: string, language?: string, index?: number): string }>({
  recipe: ({ gateway }, use) =>
    use((heading, language = 'html', index = 0) =>
      localize(snippet('docs/cms.md', heading, language, index), gateway.url, API_KEY),
    ),
});

const THEME = "Tracking a theme's markup";

const product = (sku: string, href = `/${sku}`) =>
  `<div class="product" data-sku="${sku}"><a href="${href}">${sku}</a></div>`;

const impressions = (gateway: Gateway) =>
  gateway
    .events('impression')
    .map(({ collection = '-', position, contentId }) => `${collection} ${position} ${contentId}`)
    .sort();

const waitForEngagement = () => window.seenkit?.plugin('engagement').then(() => true);

test('a selector takes ids from an attribute, beside marked items', async ({
  open,
  recipe,
  gateway,
  warnings,
}) => {
  await open(`${product('A1')}${product('B2')}${item('marked')}<div class="product">No id</div>`, {
    options: false,
    head: recipe(THEME),
  });
  await expect.poll(() => impressions(gateway)).toEqual(['- 0 A1', '- 1 B2', '- 2 marked']);
  expect(warnings).toEqual([expect.stringContaining('no id')]);
});

test('with no id attribute, a selector takes ids from links', async ({ open, recipe, gateway }) => {
  await open(
    product('A1', '/lamp#reviews') + product('B2', '/?p=12') + product('C3', 'https://shop.example/rug'),
    {
      options: false,
      head: recipe(THEME).replace('data-id-attribute="data-sku"', ''),
    },
  );
  await expect.poll(() => impressions(gateway)).toEqual(['- 0 /lamp', '- 1 /?p=12', '- 2 shop.example/rug']);
});

test("a script names a theme's lists", async ({ open, recipe, gateway }) => {
  await open(
    `<div id="bestsellers">${product('A1')}${product('B2')}</div><div id="related">${product('A1')}</div>`,
    {
      head: recipe(THEME, 'html', 1),
    },
  );
  await expect
    .poll(() => impressions(gateway))
    .toEqual(['bestsellers 0 A1', 'bestsellers 1 B2', 'related 0 A1']);
});

test('a script that an optimiser merged and moved finds its options and plugins', async ({
  page,
  open,
  site,
  recipe,
  gateway,
}) => {
  const merged = `var theme = 1;\n${readFileSync('dist/seenkit.js', 'utf8')}\nvar slider = 2;`;
  site.route('/cache/all.js', (_, response) =>
    response.writeHead(200, { 'content-type': 'text/javascript' }).end(merged),
  );
  await open(item('lamp'), {
    options: false,
    head: `${recipe('Optimisers')}<script src="/cache/all.js"></script>`,
  });

  await expect.poll(() => impressions(gateway)).toEqual(['- 0 lamp']);
  expect(await page.evaluate(waitForEngagement)).toBe(true);
});

test('tags that a tag manager fires late, and twice, log and push each event once', async ({
  page,
  open,
  recipe,
  gateway,
}) => {
  const tags = recipe('Google Tag Manager') + recipe('Sending events to dataLayer');
  await open(item('lamp', '', '<button data-seen-action="like">Like</button>'), { options: false });
  for (let firing = 0; firing < 2; firing++) {
    await page.evaluate(async (html) => {
      document.body.append(document.createRange().createContextualFragment(html));
      await new Promise((loaded) =>
        [...document.querySelectorAll('script[src]')].at(-1)?.addEventListener('load', loaded),
      );
    }, tags);
  }
  await expect.poll(() => impressions(gateway)).toEqual(['- 0 lamp']);
  await page.getByRole('button').click();
  await flush(page);

  expect(gateway.events('view')).toHaveLength(1);
  expect(await page.evaluate('dataLayer')).toEqual(
    ['impression', 'action'].flatMap((type) => [
      { seenkit: null },
      {
        event: `seenkit_${type}`,
        seenkit: expect.objectContaining({ id: gateway.events(type)[0].id, contentId: 'lamp' }),
      },
    ]),
  );
});

for (const heading of ['A strict content security policy', 'Trusted Types']) {
  test(`"${heading}" keeps the worker, elements and plugins, with no violation`, async ({
    page,
    site,
    recipe,
    gateway,
    warnings,
    pageErrors: _checkedAfterTheTest,
  }) => {
    const [name, policy] = recipe(heading, 'http')
      .trim()
      .split(/: (.*)/);
    const serve = (path: string, type: string, body: string) =>
      site.route(path, (_, response) =>
        response.writeHead(200, { 'content-type': type, [name]: policy }).end(body),
      );
    for (const file of ['/seenkit.js', '/seenkit-worker.js', '/seenkit-engagement.js']) {
      serve(file, 'text/javascript', readFileSync(`dist${file}`, 'utf8'));
    }
    serve(
      '/',
      'text/html',
      `<!doctype html>${recipe(heading)}<seen-item content-id="lamp"><p>Lamp</p></seen-item>`,
    );
    await page.addInitScript(`
      window.violations = [];
      addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective));
      window.seenkitReady = [(tracker) => tracker.use({
        name: 'thread',
        setup: (host) => host.on('delivery', ({ thread }) => window.thread = thread),
      })];`);
    await page.goto(site.url);

    await expect.poll(() => impressions(gateway)).toEqual(['- 0 lamp']);
    expect(await page.evaluate(waitForEngagement)).toBe(true);
    await expect(page.locator('seen-item')).toHaveCSS('display', 'contents');
    expect(await page.evaluate('({ thread, violations })')).toEqual({ thread: 'worker', violations: [] });
    expect(warnings).toEqual([]);
  });
}
