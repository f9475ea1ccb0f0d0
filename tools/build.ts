import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';

await rm('dist', { recursive: true, force: true });
for (const part of ['browser', 'collector', 'dashboard', 'manifest']) {
  if (existsSync(`tools/build-${part}.ts`)) await import(`./build-${part}.js`);
}
