import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { snippet } from '../docs/snippets.js';
import { expect } from '../support/index.js';
import { copyCheckout, INSTALL_TIMEOUT_MS, npmInstall, run, test, writeFiles } from './project.js';

const PLUGINS = readdirSync('src/plugins').filter((name) => existsSync(`src/plugins/${name}/index.ts`));

const ENTRY_POINTS = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter((path) => !/\*|package\.json/.test(path))
  .map((path) => `seenkit${path.slice(1)}`);

/** Prints what importing the arguments, and then using a tracker, left behind. */
const IMPORT_ALL = `
  const globalsBefore = Reflect.ownKeys(globalThis);
  const { fetch } = globalThis;
  for (const entry of process.argv.slice(2)) await import(entry);
  const tracker = (await import('seenkit')).createTracker({ endpoint: 'http://127.0.0.1:9/v1/events' });
  ${PLUGINS.map((name) => `tracker.use((await import('seenkit/plugins/${name}')).${name}());`).join('')}
  tracker.onImpression({ contentId: 'lamp' });
  console.log(JSON.stringify({
    flushed: await tracker.flush(),
    globals: Reflect.ownKeys(globalThis).filter((key) => !globalsBefore.includes(key)).map(String),
    patchedFetch: fetch !== globalThis.fetch,
    timers: process.getActiveResourcesInfo().filter((name) => /Timeout|Immediate|TCP/.test(name)),
  }));`;

const USE_TYPES = `
  import { createTracker, type SeenEvent } from 'seenkit';
  import 'seenkit/elements';
  import 'seenkit/promoted';
  import { watchSeen } from 'seenkit/visibility';
  ${PLUGINS.map((name) => `import { ${name} } from 'seenkit/plugins/${name}';`).join('')}

  const tracker = createTracker({ timeThreshold: 500 });
  ${PLUGINS.map((name) => `tracker.use(${name}());`).join('')}
  tracker.on('event', (event: SeenEvent) => event.id.length);
  document.querySelector('seen-tracker')?.tracker?.setConsent('full');
  document.addEventListener('seen-impression', ({ detail }) => detail.trigger.length);
  window.seenkit?.onAction('like');
  watchSeen<{ contentId: string; price: number }>({ onSeen: ({ price }) => price.toFixed() });
  // @ts-expect-error: not one of the choices
  createTracker({ repeat: 'always' });`;

async function commitCheckout(folder: string) {
  await copyCheckout(folder);
  const git = (...args: string[]) => run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=', ...args);
  await git('init');
  await git('add', '--all');
  await git('commit', '--no-verify', '--no-gpg-sign', '--message', 'Copy the checkout');
  return `git+${pathToFileURL(folder)}`;
}

for (const source of ['tarball', 'git']) {
  test.describe(`installed from ${source}`, () => {
    let app: string;

    test.beforeAll(async ({ scratch, tarball }) => {
      test.setTimeout(INSTALL_TIMEOUT_MS);
      app = join(scratch, `app-from-${source}`);
      await writeFiles(app, { 'package.json': { private: true, type: 'module' } });
      await npmInstall(app, source === 'git' ? await commitCheckout(join(scratch, 'repository')) : tarball);
    });

    test('every browser entry point imports in Node and does nothing', async () => {
      const dist = join(app, 'node_modules/seenkit/dist');
      const entries = [
        ...ENTRY_POINTS,
        ...PLUGINS.flatMap((name) => [
          `seenkit/plugins/${name}`,
          `${pathToFileURL(dist)}/seenkit-${name}.js`,
        ]),
      ];
      await writeFiles(app, { 'import-all.js': IMPORT_ALL });
      expect(JSON.parse(await run(app, process.execPath, 'import-all.js', ...entries))).toEqual({
        flushed: { sent: 0, remaining: 0 },
        globals: [],
        patchedFetch: false,
        timers: [],
      });
    });

    for (const [module, moduleResolution] of [
      ['nodenext', 'nodenext'],
      ['esnext', 'bundler'],
    ]) {
      test(`types resolve under ${moduleResolution}`, async () => {
        const compilerOptions = {
          module,
          moduleResolution,
          target: 'es2022',
          strict: true,
          noEmit: true,
          types: [],
        };
        await writeFiles(app, {
          'use.ts': USE_TYPES,
          'tsconfig.json': { compilerOptions, files: ['use.ts'] },
        });
        expect(await run(app, resolve('node_modules/.bin/tsc'))).toBe('');
      });
    }

    test('the detector’s example, bundled, reports what is scrolled to', async ({ open, page }) => {
      await writeFiles(app, { 'detector.js': snippet('docs/reference.md', 'The detector alone', 'js') });
      const [{ output }] = await build({
        root: app,
        configFile: false,
        logLevel: 'silent',
        build: { write: false, lib: { entry: 'detector.js', formats: ['es'] } },
      });
      expect(output[0].code).not.toMatch(/Worker|localStorage|indexedDB|fetch\(/);
      const cards = ['lamp', 'rug', 'desk'].map(
        (sku) => `<div class="card" data-sku="${sku}" style="height:600px"></div>`,
      );
      await open(`${cards.join('')}<script>dataLayer = []; scrollTo(0, 600)</script>`, { options: false });
      await page.addScriptTag({ type: 'module', content: output[0].code });
      await expect.poll(() => page.evaluate('dataLayer')).toEqual([{ event: 'seen', sku: 'rug' }]);
    });

    test('no database is installed, and the collector says how to add one', async () => {
      const installed = await run(app, 'npm', 'ls', '--all', '--parseable');
      expect(installed).toContain('node_modules/seenkit');
      expect(installed).not.toMatch(/duckdb|clickhouse/);
      await expect(run(app, 'node_modules/.bin/seenkit', 'serve', '--port', '0')).rejects.toThrow(
        /^\s*npm install @duckdb\/node-api$/m,
      );
    });
  });
}
