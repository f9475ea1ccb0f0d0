import { readFileSync } from 'node:fs';
import { expect, restOn, test } from './guide.js';

const THEME = 'node_modules/startbootstrap-clean-blog/dist';

/** The stock theme, with the link of its own that a CMS gives each post. */
function blog() {
  let count = 0;
  const [body] = /<body[\s\S]*<\/body>/.exec(readFileSync(`${THEME}/index.html`, 'utf8'));
  return body.replaceAll('href="post.html">\n', () => `href="/posts/${++count}">`);
}

test('the guide takes a stock theme from no tag to its figures', async ({ reader, page, site, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const serve = (tag = '') =>
    site.serve(blog(), {
      options: false,
      head: `<style>${readFileSync(`${THEME}/css/styles.css`, 'utf8')}</style>${tag}`,
      // The theme names fonts and scripts on other hosts.
      headers: { 'content-security-policy': `default-src 'unsafe-inline' blob: ${reader.url}` },
    });
  const clickBookmark = (href) => page.evaluate((address) => void location.assign(address), href);
  const goTo = (name) => page.getByRole('link', { name, exact: true }).click();
  const firstPost = page.locator('.post-title').first();

  await page.goto(reader.dashboard);
  await goTo('Install');
  const setUp = await page.getByRole('link', { name: 'Seenkit set-up' }).getAttribute('href');

  await page.goto(serve());
  await clickBookmark(setUp);
  await expect(page.getByText('Click one card')).toBeVisible();
  await firstPost.click({ force: true });
  await page.getByRole('button', { name: 'Copy tag' }).click();
  await expect(page.getByRole('button', { name: 'Copied' })).toBeVisible();
  const tag = await page.evaluate(() => navigator.clipboard.readText());
  expect(tag).toBe(reader.tag.trim());

  await restOn(page, serve(tag), 1);
  await firstPost.click();
  await expect.poll(() => reader.run(reader.block('4. See it count', 'sh'))).toMatch(/^\/posts\/1,1,1\r?$/m);
  await page.goto(reader.dashboard);
  await goTo('Content');
  await expect(page.getByRole('row', { name: '/posts/1' })).toContainText('100');
  await goTo('Install');
  await page.getByRole('button', { name: 'Make a figures bookmarklet' }).click();
  const figures = await page.locator('a[href*="showFigures"]').getAttribute('href');

  await page.goto(serve(tag.replace('defer', 'defer data-time-threshold="1min"')));
  await page.evaluate(`(async () => { ${reader.block('4. See it count', 'js')} })()`);
  const label = page.locator('seenkit-xray .outline', { hasText: '/posts/1' });
  await expect(label).toContainText('Counting');
  await clickBookmark(figures);
  await expect(label).toContainText('1 seen, 100.0% CTR');
});
