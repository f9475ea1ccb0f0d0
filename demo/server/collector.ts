import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { ReportRows } from '../../src/protocol/reports.js';

export const API_KEY = 'demo';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export type ContentRow = ReportRows['content'];

export interface Collector {
  url: string;
  adminToken: string;
  /** Settles when the process has ended, for whatever reason. */
  ended: Promise<unknown>;
  /** Of the demo shop's site, unless the query names another. */
  report<Name extends keyof ReportRows>(
    name: Name,
    query?: Record<string, string>,
  ): Promise<ReportRows[Name][]>;
  stop(): Promise<void>;
}

/** Runs the built `seenkit serve`, with an admin token that lasts for this run only. */
export async function startCollector(dataDir: string, port: number, apiKeys: string[]): Promise<Collector> {
  const keyFlags = apiKeys.flatMap((key) => ['--api-key', key]);
  const adminToken = randomBytes(16).toString('hex');
  const child = spawn(
    process.execPath,
    [CLI, 'serve', '--port', String(port), '--data', dataDir, ...keyFlags, '--allow-automation'],
    { env: { ...process.env, SEENKIT_ADMIN_TOKEN: adminToken }, stdio: ['ignore', 'pipe', 'inherit'] },
  );
  const kill = (): boolean => child.kill();
  process.once('exit', kill);
  const ended = once(child, 'exit').finally(() => process.off('exit', kill));

  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      const address = /http:\/\/[\d.]+:\d+/.exec(line)?.[0];
      if (address) resolve(address);
    });
    ended.then(() => reject(new Error('The collector could not start; its reason is above.')), reject);
  });

  return {
    url,
    adminToken,
    ended,
    async report(name, query) {
      const parameters = new URLSearchParams({ apiKey: API_KEY, ...query });
      const response = await fetch(`${url}/v1/reports/${name}?${parameters}`, {
        headers: { Authorization: `Bearer ${adminToken}` },
      });
      if (!response.ok) throw new Error(`The collector answered ${response.status}.`);
      return (await response.json()).rows;
    },
    async stop() {
      kill();
      await ended;
    },
  };
}
