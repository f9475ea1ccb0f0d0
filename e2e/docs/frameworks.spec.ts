import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { API_KEY, expect, test } from '../support/index.js';
import { readSnippets, snippet } from './snippets.js';

const PAGE = 'docs/frameworks.md';
const EXAMPLE_UNDER = { React: 'react', Vue: 'vue', Carousels: 'carousel' };
const RUN_BELOW = 'Calling the tracker';

const sourcesIn = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? sourcesIn(path) : readFileSync(path, 'utf8');
    });

const unindent = (code: string) => code.replace(/^ +/gm, '').trim();

test('the frameworks page quotes the examples, which have browser tests of their own', () => {
  const quotes = readSnippets(PAGE).filter(({ heading }) => heading !== RUN_BELOW);
  expect(new Set(quotes.map(({ heading }) => heading))).toEqual(new Set(Object.keys(EXAMPLE_UNDER)));
  for (const { heading, code } of quotes) {
    expect(unindent(sourcesIn(`examples/${EXAMPLE_UNDER[heading]}`).join(''))).toContain(unindent(code));
  }
});

test("the frameworks page's call reaches the element's tracker", async ({ page, open, gateway }) => {
  await open(`<seen-tracker endpoint="${gateway.endpoint}" api-key="${API_KEY}"></seen-tracker>`, {
    options: { endpoint: undefined },
  });
  await page.evaluate(snippet(PAGE, RUN_BELOW, 'js'));
  await expect.poll(() => gateway.events('action')).toMatchObject([{ actionType: 'checkout' }]);
});
