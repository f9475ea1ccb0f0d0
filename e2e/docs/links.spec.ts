import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';

const read = (path: string) => readFileSync(path, 'utf8');

const withoutCode = (markdown: string) => markdown.replace(/^```[\s\S]*?^```$/gm, '');

const FOLDERS = ['bench', 'demo', 'docs', 'e2e', 'examples', 'src', 'tools'];

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/^(\.|node_modules$|dist$)/.test(name))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)));

const files = ['README.md', 'index.html', ...FOLDERS.flatMap(filesIn)].filter(existsSync);
const pages = files.filter((path) => path.endsWith('.md'));

const anchorsOf = (page: string) =>
  [...withoutCode(read(page)).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page: string) =>
  [...withoutCode(read(page)).matchAll(/(?:\]\(|<img src=")(?!https?:)([^)"#]*)(?:#([^)"]+))?[)"]/g)]
    .filter(([, file, anchor]) => file || anchor)
    .map(([, file, anchor]) => ({ from: page, target: file ? join(dirname(page), file) : page, anchor }));

const isBroken = ({ target, anchor }) =>
  !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));

test('every link in a page leads to a file and a heading @main', () => {
  expect(pages.flatMap(linksOf).filter(isBroken)).toEqual([]);
});

test('every page and heading that code or a message names exists @main', () => {
  const mentions = files
    .filter((path) => /\.(tsx?|js|html|css|vue)$/.test(path))
    .flatMap((from) =>
      [...read(from).matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)].map(([, target, anchor]) => ({
        from,
        target,
        anchor,
      })),
    );
  expect(mentions).not.toEqual([]);
  expect(mentions.filter(isBroken)).toEqual([]);
});

test('the index leads to every page @main', () => {
  const listed = ['docs/README.md', ...linksOf('docs/README.md').map(({ target }) => target)];
  expect(pages.filter((page) => page.startsWith('docs') && !listed.includes(page))).toEqual([]);
});
