import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const API_KEY = 'test-key';
export const ADMIN_TOKEN = 'test-admin-token-0123456789abcdef';

export type Collector = Awaited<ReturnType<typeof startCollector>>;

/** The built collector, in its own process, on an empty database. */
export async function startCollector(...flags: string[]) {
  const data = await mkdtemp(join(tmpdir(), 'seenkit-'));
  const child = spawn(
    process.execPath,
    ['dist/cli.js', 'serve', '--port', '0', '--data', data, '--api-key', API_KEY, ...flags],
    { env: { ...process.env, SEENKIT_ADMIN_TOKEN: ADMIN_TOKEN }, stdio: ['ignore', 'pipe', 'inherit'] },
  );
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (output) => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(`${output}`);
      if (address) resolve(address[0]);
    });
    child.on('exit', (code) => reject(new Error(`The collector exited with ${code}`)));
  });
  const read = (path: string) => fetch(url + path, { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } });

  return {
    url,
    read,
    /** Every event in the database. */
    async stored() {
      const lines = await (await read('/v1/export?format=ndjson')).text();
      return lines
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    },
    async close() {
      const exited = once(child, 'exit');
      if (child.kill()) await exited;
      await rm(data, { recursive: true, force: true });
    },
  };
}
