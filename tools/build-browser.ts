import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build, type Plugin, type Rolldown } from 'vite';
import { minifyScript } from './minify.js';

const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const PLUGINS = readdirSync('src/plugins').filter((name) => existsSync(`src/plugins/${name}/index.ts`));

const shared = { configFile: false, logLevel: 'warn', publicDir: false } as const;

/** A page may have replaced these globals, so each use of one becomes an import of the browser's own. */
const transform = {
  inject: Object.fromEntries(
    ['Map', 'Set', 'WeakMap', 'JSON', 'URL'].map((name): [string, [string, string]] => [
      name,
      [resolve('src/host/builtins.ts'), `Native${name}`],
    ]),
  ),
};

/** Replaces the source of the modules at these paths. */
const substitute = (sources: Record<string, string>): Plugin => ({
  name: 'substitute',
  enforce: 'pre',
  load: (id) => Object.entries(sources).find(([path]) => realpathSync(path) === resolve(id))?.[1],
});

/** Bundles an entry and all that it imports into one unminified chunk. */
async function bundle(
  entry: string,
  format: 'iife' | 'cjs',
  ...plugins: Plugin[]
): Promise<Rolldown.OutputChunk> {
  const [result] = (await build({
    ...shared,
    plugins,
    define: { __VERSION__: JSON.stringify(version) },
    build: {
      write: false,
      minify: false,
      target: 'es2022',
      lib: { entry, formats: [format], name: 'unused' },
      rolldownOptions: { transform },
    },
  })) as Rolldown.RolldownOutput[];
  return result?.output[0] as Rolldown.OutputChunk;
}

/** Classic scripts may be imported by a server's module graph, where they must do nothing. */
const inBrowser = (code: string): string => `if (typeof IntersectionObserver !== 'undefined') { ${code} }`;

/**
 * Most of the tracker runs in a page's first second. Told so, Chromium compiles it on another thread while it
 * downloads, and not on the page's thread one function at a time.
 */
const COMPILE_HINT = '//# allFunctionsCalledOnLoad\n';

/**
 * The pipeline as one function with no outer references. The page calls it, and the worker is its source text, so
 * the script carries the code once.
 */
async function sharedPipeline(): Promise<Plugin> {
  const { code, exports } = await bundle('src/pipeline/index.ts', 'cjs');
  const forPage = exports.filter((name) => name !== 'serve');
  return substitute({
    'src/pipeline/index.ts': `
      function pipeline(exports) { ${code}; return exports; }
      export const { ${forPage} } = pipeline({});
      export const workerSource = '(' + pipeline + ')({}).serve()';`,
    'src/pipeline/worker-source.ts': `export { workerSource } from './index.js';`,
  });
}

async function buildScripts(): Promise<string> {
  const worker = await minifyScript((await bundle('src/pipeline/worker.ts', 'iife')).code);
  await writeFile('dist/seenkit-worker.js', `if(typeof importScripts!="undefined"){${worker}}`);
  const pipeline = await sharedPipeline();
  const withoutElements = substitute({ 'src/elements/define.ts': 'export const defineElements = () => {};' });
  for (const [file, plugins] of Object.entries({
    'seenkit.js': [pipeline],
    'seenkit-slim.js': [pipeline, withoutElements],
  })) {
    const { code } = await bundle('src/script/index.ts', 'iife', ...plugins);
    await writeFile(`dist/${file}`, COMPILE_HINT + (await minifyScript(inBrowser(code))));
  }

  for (const name of PLUGINS) {
    const entry = 'src/script/index.ts';
    const start = `
      import { ${name} } from '../plugins/${name}/index.js';
      (window.seenkitReady ??= []).push((tracker) => tracker.use(${name}(window.seenkitConfig?.${name})));`;
    const { code } = await bundle(entry, 'iife', substitute({ [entry]: start }));
    await writeFile(`dist/seenkit-${name}.js`, await minifyScript(inBrowser(code)));
  }
  return worker;
}

/** Here the worker is a string, which no transpiler of the user's can change. */
async function buildModules(worker: string): Promise<void> {
  const entry = {
    index: 'src/tracker/index.ts',
    elements: 'src/elements/index.ts',
    visibility: 'src/visibility/index.ts',
    promoted: 'src/promoted/index.ts',
    ...Object.fromEntries(PLUGINS.map((name) => [`plugins/${name}`, `src/plugins/${name}/index.ts`])),
  };
  await build({
    ...shared,
    define: { __VERSION__: JSON.stringify(version), __WORKER_SOURCE__: JSON.stringify(worker) },
    build: {
      outDir: 'dist/esm',
      minify: false,
      target: 'es2022',
      lib: { entry, formats: ['es'] },
      rolldownOptions: {
        transform,
        external: (id) => Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`)),
        output: { chunkFileNames: 'shared/[name].js' },
      },
    },
  });
}

await mkdir('dist', { recursive: true });
await buildModules(await buildScripts());
// Node's version of the elements, which would otherwise load the whole tracker only to define nothing.
await writeFile('dist/esm/server.js', 'export {};\n');
