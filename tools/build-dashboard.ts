import { build } from 'vite';

await build({
  configFile: false,
  logLevel: 'warn',
  root: 'src/dashboard',
  // Relative URLs let a proxy mount the collector under any path.
  base: './',
  build: {
    outDir: '../../dist/dashboard',
    emptyOutDir: true,
    // The collector's Content Security Policy allows files, not inline data.
    assetsInlineLimit: 0,
    modulePreload: false,
  },
});
