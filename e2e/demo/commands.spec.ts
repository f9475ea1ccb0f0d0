import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { test as base, expect } from '@playwright/test';

const TSX = resolve('node_modules/tsx/dist/cli.mjs');

/** Runs what `npm start` runs after the build, in an empty folder so that no real data is touched. */
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
  serve: async ({}, use) => {
    const cwd = await mkdtemp(join(tmpdir(), 'seenkit-'));
    const runs = [];
    await use(() => {
      const child = spawn(process.execPath, [TSX, resolve('demo/serve.ts')], { cwd });
      const run = { cwd, child, output: '', closed: once(child, 'close') };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (run.output += text));
      runs.push(run);
      return run;
    });
    for (const { child } of runs) child.kill();
    await Promise.all(runs.map(({ closed }) => closed));
    await rm(cwd, { recursive: true, force: true });
  },
});

// Each test stores the simulated site or walks the whole shop.
test.describe.configure({ timeout: 120_000 });

const isReady = (run) => expect.poll(() => run.output, { timeout: 40_000 }).toContain('Ctrl+C');

test('npm start moves off busy ports, and takes its collector along when it ends', async ({
  serve,
  page,
}) => {
  // If something else holds one of these already, it is just as busy.
  const blockers = [5173, 8787].map((port) =>
    createServer()
      .listen(port, '127.0.0.1')
      .on('error', () => {})
      .unref(),
  );
  const run = serve();
  await isReady(run);
  for (const blocker of blockers) blocker.close();
  const [shop, , dashboard] = run.output.match(/http:\S+/g);
  expect(run.output).not.toMatch(/:(5173|8787)\//);

  await page.goto(shop);
  await expect(page.getByRole('heading', { name: 'Terracotta lamp' })).toBeVisible();
  await page.goto(dashboard);
  await expect(page.getByLabel('Site', { exact: true })).toHaveValue('demo');
  expect(existsSync(join(run.cwd, '.seenkit/demo'))).toBe(true);

  run.child.kill('SIGINT');
  // The collector shares the error stream, which closes only when both processes have ended.
  expect(await run.closed).toEqual([0, null]);
});

test('the simulated site fills every report page, and its closed bill has an adjustment', async ({
  serve,
  page,
  context,
}) => {
  const run = serve();
  await isReady(run);
  const [shop, , , , closedBill] = run.output.match(/http:\S+/g);
  await page.goto(shop);
  const opened = context.waitForEvent('page');
  await page.getByRole('link', { name: 'Simulated month' }).click();
  const dashboard = await opened;
  await expect(dashboard.getByLabel('Site', { exact: true })).toHaveValue('simulated');
  for (const [name, figure] of Object.entries({
    Overview: 'moss-mug-13',
    Live: 'view-end',
    Content: 'moss-mug-13',
    Breakdown: 'picks',
    Ranking: 'Beats its position',
    Engagement: '/thank-you',
    Sales: 'After a view',
    Performance: '/api/picks',
    Errors: 'Failed to fetch',
    Delivery: 'expired',
  })) {
    await dashboard.getByRole('link', { name, exact: true }).click();
    await expect(dashboard.getByRole('heading', { level: 1 })).toHaveText(name);
    await expect(dashboard.locator('.page[aria-busy="false"]')).toContainText(figure);
  }

  await page.goto(closedBill);
  const gross = page.getByRole('row', { name: 'Gross impressions' }).getByRole('cell');
  await expect(gross).toHaveText([/^[\d,]{3,}$/, /^\+\d+$/, /^[\d,]{3,}$/]);
});

test('a second npm start says why it cannot run beside the first, and later adds no event twice', async ({
  serve,
}) => {
  const until = Date.now();
  async function simulated(run) {
    await isReady(run);
    const { origin, hash } = new URL(/Simulated month +(\S+)/.exec(run.output)[1]);
    const response = await fetch(`${origin}/v1/reports/summary?apiKey=simulated&receivedBefore=${until}`, {
      headers: { authorization: `Bearer ${new URLSearchParams(hash.slice(1)).get('token')}` },
    });
    return (await response.json()).rows[0];
  }
  const first = serve();
  const figures = await simulated(first);
  expect(figures.impressions).toBeGreaterThan(10_000);

  const second = serve();
  expect(await second.closed).toEqual([1, null]);
  expect(second.output).toMatch(/another/i);

  first.child.kill('SIGINT');
  await first.closed;
  expect(await simulated(serve())).toEqual(figures);
});

test('the tour misses flung rows, and ends at the sale and the statement line of what it bought', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [TSX, 'demo/tour.ts']);
  expect(stdout).toMatch(/^carousel +terracotta-lamp-0 +1 +0 +0%/m);
  expect(stdout).toMatch(/^story +clay-to-shelf +1 +1 +0%/m);
  expect(stdout).toMatch(/^feed +\S+ +1 +1 +100%/m);
  expect(stdout).toMatch(/^recycled +glaze-50\d +1 +1/m);
  const [, sales, statement] = stdout.split(/^The dashboard's .*$/m);
  expect(sales).toMatch(/^plum-stool-12 +After a click +€32\.00 +EUR +1 +1$/m);
  // The way back from its page shows the clicked insertion again, which is a repeat.
  expect(statement).toMatch(/^plum-stool-12 +[23] +0 +0 +1 +[12] +1$/m);
  expect(stdout).not.toMatch(/glaze-[23]\d\d /);
});
