import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build, type Rolldown } from 'vite';
import { minifyScript } from './minify.js';

/** Gzip bytes that a file may not grow past. Raise one only for something that is worth it to every visitor. */
const CEILINGS: Record<string, number> = {
  'dist/seenkit.js': 31_000,
  'dist/seenkit-slim.js': 29_000,
  'dist/esm/visibility.js': 9500,
};

const scriptsIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.js'))
    .map((name) => `${folder}/${name}`);

/** A module with its dependencies, as a user's bundler would ship it. */
async function bundled(entry: string): Promise<string> {
  const [result] = (await build({
    configFile: false,
    logLevel: 'warn',
    build: { write: false, minify: false, lib: { entry, formats: ['iife'], name: 'entry' } },
  })) as Rolldown.RolldownOutput[];
  return minifyScript(result?.output[0].code ?? '');
}

for (const path of [...scriptsIn('dist'), ...scriptsIn('dist/esm'), ...scriptsIn('dist/esm/plugins')]) {
  if (/(cli|server)\.js$/.test(path)) continue;
  const code = path.startsWith('dist/esm') ? await bundled(path) : readFileSync(path);
  const bytes = gzipSync(code, { level: 9 }).length;
  const ceiling = CEILINGS[path];
  console.log(`${path.padEnd(36)}${`${bytes}`.padStart(7)} B gzip${ceiling ? `, at most ${ceiling}` : ''}`);
  if (ceiling && bytes > ceiling) {
    console.error(`${path} is ${bytes - ceiling} bytes over its ceiling.`);
    process.exitCode = 1;
  }
}
