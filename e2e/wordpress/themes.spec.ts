import { localize, snippet } from '../docs/snippets.js';
import { API_KEY, test as base, expect, flush } from '../support/index.js';
import { outlast, received, seenIds } from '../support/seen.js';
import { startWordPress, type WordPress } from './server.js';

const test = base.extend<object, { wordpress: WordPress }>({
  wordpress: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
    async ({}, use) => {
      const wordpress = await startWordPress();
      await use(wordpress);
      await wordpress.close();
    },
    { scope: 'worker', timeout: 600_000 },
  ],
});

const recipe = (index: number) => snippet('docs/cms.md', 'WordPress', 'php', index);

const THEMES = [
  { theme: 'twentytwentythree', plugin: recipe(0), idOf: (story: number) => `/?p=${100 + story}` },
  {
    theme: 'twentytwentyone',
    plugin: recipe(0).replace(/^.*'data-selector'.*\n/m, recipe(1)),
    idOf: (story: number) => `post-${100 + story}`,
  },
];

for (const { theme, plugin, idOf } of THEMES) {
  test(`the recipe counts the posts that were seen in an unedited ${theme}`, async ({
    page,
    wordpress,
    gateway,
    warnings,
    pageErrors: _checkedAfterTheTest,
  }) => {
    wordpress.useTheme(theme);
    await wordpress.usePlugin(localize(plugin, gateway.url, API_KEY));
    const requested = new Set<string>();
    page.on('request', (request) => requested.add(new URL(request.url()).origin));
    const seen = () => gateway.events('impression').map(({ contentId }) => contentId);
    const title = (story: number) => page.getByRole('heading', { name: `Story ${story}` }).getByRole('link');
    const scrollTo = (story: number) => title(story).evaluate((link) => link.scrollIntoView());

    await page.goto(wordpress.url);
    await scrollTo(1);
    await expect.poll(seen).toContain(idOf(1));
    await scrollTo(8);
    await expect.poll(seen).toContain(idOf(8));
    await flush(page);
    // Story 5 was jumped over.
    expect(seen()).not.toContain(idOf(5));
    expect(seen()).toEqual([...new Set(seen())]);

    await title(8).click();
    await expect.poll(() => gateway.events('view')).toHaveLength(2);
    const impression = gateway.events('impression').find(({ contentId }) => contentId === idOf(8));
    expect(impression).toMatchObject({ position: 7, trigger: 'viewable' });
    await expect
      .poll(() => gateway.events('action'))
      .toMatchObject([{ name: 'navigate', impressionId: impression?.id }]);
    expect(warnings).toEqual([]);
    expect(requested).toEqual(new Set([wordpress.url, gateway.url]));
  });
}

for (const [theme, selector] of [
  ['twentytwentythree', 'li.post'],
  ['twentytwentyone', 'body:not(.single, .page) .post'],
]) {
  test(`the picker's selector for ${theme} counts a listed post, but not on its own page`, async ({
    page,
    wordpress,
    gateway,
    warnings,
    pageErrors: _checkedAfterTheTest,
  }) => {
    wordpress.useTheme(theme);
    await wordpress.usePlugin('');
    const panel = page.getByRole('complementary', { name: 'Seenkit X-ray' });
    const title = page.getByRole('heading', { name: 'Story 1' }).getByRole('link');
    const bookmarklet = localize(snippet('docs/xray.md', 'Picking a selector', 'js'), gateway.url, API_KEY);

    await page.goto(wordpress.url);
    await page.evaluate((href) => void location.assign(href), bookmarklet);
    await expect(panel).toContainText('Click one card');
    await title.click({ force: true });
    await expect(panel).toContainText(`${selector}9 cards, named by linkWider`);
    await expect(page.locator('seenkit-xray .outline b').first()).toHaveText('/?p=101');
    expect(gateway.requests).toEqual([]);

    await wordpress.usePlugin(localize(recipe(0).replace('.wp-block-post', selector), gateway.url, API_KEY));
    await page.reload();
    await title.evaluate((link) => link.scrollIntoView());
    await expect.poll(() => seenIds(gateway)).toContain('/?p=101');
    await title.click();
    await expect.poll(() => gateway.events('view')).toHaveLength(2);
    await outlast(page, 1300);
    const [list] = gateway.events('view');
    expect(received(gateway).filter(({ viewId }) => viewId !== list?.viewId)).toEqual([]);
    expect(warnings).toEqual([]);
  });
}
