import { readFileSync } from 'node:fs';
import { OPTION_PARSERS } from '../../src/input/options.js';
import { ACTION_TYPES } from '../../src/protocol/action-types.js';
import { API_KEY, expect, flush, item, test } from '../support/index.js';
import { at, expectSeen, seenIds } from '../support/seen.js';
import { localize, snippet } from './snippets.js';

const example = (gateway, path, heading, language) =>
  localize(snippet(path, heading, language), gateway.url, API_KEY);

const IMPORT_MAP = `<script type="importmap">
  { "imports": { "seenkit": "/modules/index.js", "seenkit/elements": "/modules/elements.js" } }
</script>`;

for (const [path, heading] of [
  ['README.md', 'Seenkit'],
  ['docs/reference.md', 'Script tag and attributes'],
  ['docs/reference.md', 'Elements'],
]) {
  test(`the markup under "${heading}" counts the lamp and its button`, async ({
    open,
    page,
    gateway,
    warnings,
  }) => {
    const elements =
      heading === 'Elements' ? '<script type="module" src="/modules/elements.js"></script>' : '';
    await open(example(gateway, path, heading, 'html') + elements, { options: false });
    await expect
      .poll(() => gateway.events('impression'))
      .toMatchObject([{ collection: 'home', contentId: 'lamp', trigger: 'viewable' }]);
    await page.click('button');
    await expect
      .poll(() => gateway.events('action'))
      .toMatchObject([{ actionType: 'add-to-cart', contentId: 'lamp' }]);
    expect(warnings).toEqual([]);
  });
}

for (const [path, heading, action] of [
  ['README.md', 'Use it on your site', 'checkout'],
  ['docs/reference.md', 'The tracker', 'purchase'],
]) {
  test(`the code under "${heading}" runs`, async ({ open, gateway, warnings }) => {
    const list = '<ul id="results"><li data-seen-id="lamp" data-sku="lamp">Lamp</li></ul>';
    await open(`${list}<script type="module">${example(gateway, path, heading, 'js')}</script>`, {
      options: false,
      head: IMPORT_MAP,
    });
    await expect.poll(() => seenIds(gateway)).toEqual(['lamp']);
    expect(gateway.events('action')).toMatchObject([{ actionType: action }]);
    expect(warnings).toEqual([]);
  });
}

test('the consent banner holds events until a yes, and is asked once', async ({ open, page, gateway }) => {
  await open(item('a') + example(gateway, 'docs/privacy.md', 'A consent banner', 'html'), { options: false });
  await page.evaluate(() => window.seenkit.flush());
  expect(gateway.requests).toEqual([]);
  await page.getByText('Yes').click();
  await expectSeen(page, gateway, ['a']);
  await page.reload();
  await flush(page);
  await expect(page.locator('#consent')).toBeHidden();
});

test('the token recipe recovers from a 401', async ({ open, page, site, gateway }) => {
  site.route('/token', (_, response) => response.end('fresh'));
  await open('');
  await flush(page);
  gateway.fault = ({ headers }) => (headers.authorization === 'Bearer fresh' ? undefined : 401);
  await at(
    page,
    `${example(gateway, 'docs/delivery.md', 'Refreshing a token', 'js')}; seenkit.onAction('like')`,
  );
  await expect.poll(() => gateway.events('action')).toHaveLength(1);
});

test('the collector takes the sample batch', async ({ gateway }) => {
  const body = example(gateway, 'docs/delivery.md', 'The wire format, version 1', 'json');
  expect(await (await fetch(gateway.endpoint, { method: 'POST', body })).json()).toEqual({
    accepted: 1,
    rejected: [],
  });
});

test('the reference names every option, call and action type @main', async ({ open, page }) => {
  await open('');
  const names = [
    ...Object.keys(OPTION_PARSERS),
    ...ACTION_TYPES,
    ...(await page.evaluate(() => Object.keys(window.seenkit))),
  ];
  const reference = readFileSync('docs/reference.md', 'utf8');
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(reference))).toEqual([]);
});
