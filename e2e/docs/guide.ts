import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import { findOnPath } from '../../tools/browsers.js';
import { API_KEY, test as base, expect } from '../support/index.js';
import { localize, snippet } from './snippets.js';

export { expect };

const FIRST_GUIDE = 'docs/guides/cms-theme.md';

/** `npx seenkit` is this build, on a free port, and takes the test's browser for a visitor. */
const NPX = `npx() { exec "${process.execPath}" "${resolve('dist/cli.js')}" "\${@:2}" --port 0 --allow-automation; }`;

export interface Reader {
  /** Where the reader types commands. */
  folder: string;
  /** The collector's address. */
  url: string;
  /** The link that the collector printed. */
  dashboard: string;
  /** A block of the guide, with this reader's collector and key. */
  block(heading: string, language: string, index?: number): string;
  /** Runs commands, and gives what they print. */
  run(commands: string): Promise<string>;
  /** The first guide's script tag. */
  tag: string;
}

/** A reader of the `guide` who has started a collector as the first guide says. */
export const test = base.extend<{ guide: string; reader: Reader }>({
  viewport: { width: 1280, height: 800 },
  locale: 'en-US',
  guide: [FIRST_GUIDE, { option: true }],
  reader: async ({ guide, pageErrors: _checkedAfterTheTest }, use) => {
    if (!findOnPath('curl')) throw new Error("The guides' commands need curl.");
    const folder = await mkdtemp(join(tmpdir(), 'seenkit-guide-'));
    const env = { PATH: process.env.PATH };
    const serve = localize(snippet(FIRST_GUIDE, '1. Start the collector', 'sh'), '', API_KEY);
    const child = spawn('bash', ['-c', `${NPX}\n${serve}`], {
      cwd: folder,
      env,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exited = once(child, 'exit');
    const [printed] = await Promise.race([once(child.stdout, 'data'), exited]);
    const [dashboard = '', url = ''] = /(http:\S+)\/dashboard\/#token=\S+/.exec(`${printed}`) ?? [];
    expect(dashboard, `what the collector printed: ${printed}`).not.toBe('');
    await use({
      folder,
      url,
      dashboard,
      tag: localize(snippet(FIRST_GUIDE, '3. Paste the tag', 'html'), url, API_KEY),
      block: (heading, language, index) => localize(snippet(guide, heading, language, index), url, API_KEY),
      run: async (commands) =>
        (await promisify(execFile)('bash', ['-ec', commands], { cwd: folder, env })).stdout,
    });
    child.kill();
    await exited;
    await rm(folder, { recursive: true, force: true });
  },
});

/** Opens a page, and stays until this many of its items have counted. */
export async function restOn(page: Page, url: string, items: number) {
  await page.addInitScript(`window.counted ??= (addEventListener('seen-impression', () => counted++), 0)`);
  await page.goto(url);
  await page.waitForFunction((least) => Reflect.get(window, 'counted') >= least, items);
}

export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
