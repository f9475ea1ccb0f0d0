import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const built = (path: string): string => fileURLToPath(new URL(`dist/esm/${path}`, import.meta.url));

/** Serves the demo and runs the unit tests. The package itself is built by `tools/build.ts`. */
export default defineConfig({
  resolve: {
    // The demo imports the built package by name, as a user's app would.
    alias: [
      { find: /^seenkit$/, replacement: built('index.js') },
      { find: /^seenkit\/(.+)$/, replacement: built('$1.js') },
    ],
  },
  optimizeDeps: { entries: ['index.html'] },
  test: {
    include: ['{src,bench,demo}/**/*.test.ts'],
    // The default keeps a core free, which on two cores means one file at a time.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
