import { rm } from 'node:fs/promises';

await rm('dist', { recursive: true, force: true });
await import('./build-browser.js');
await import('./build-collector.js');
await import('./build-dashboard.js');
await import('./build-manifest.js');
