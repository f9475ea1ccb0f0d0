import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import { Refusal } from '../errors.js';
import type { Command } from './command.js';
import { requireCredential } from './credentials.js';
import { callCollector, REMOTE_FLAGS, remoteUsage } from './remote.js';

const FLAGS = { ...REMOTE_FLAGS, 'user-id': { type: 'string' }, 'anon-user-id': { type: 'string' } } as const;

const usage = `[options]

  --user-id ID        A signed-in user, with what their browsers sent while signed out
  --anon-user-id ID   Or one browser
${remoteUsage('SEENKIT_ADMIN_TOKEN')}`;

function callUserData(method: string, args: string[]): Promise<Response> {
  const { values: flags } = parseArgs({ args, options: FLAGS });
  const { 'user-id': userId = '', 'anon-user-id': anonUserId = '' } = flags;
  if (!userId === !anonUserId) throw new Refusal('Give either --user-id or --anon-user-id.');
  const headers = { Authorization: `Bearer ${requireCredential('admin-token', flags.data)}` };
  const query = new URLSearchParams({ userId, anonUserId });
  return callCollector(flags.url, `/v1/user-data?${query}`, { method, headers });
}

export const userExport: Command = {
  summary: "Print all of one user's events as NDJSON",
  usage,
  async run(args) {
    const { body } = await callUserData('GET', args);
    await pipeline(body as unknown as AsyncIterable<Uint8Array>, process.stdout, { end: false });
  },
};

export const userDelete: Command = {
  summary: "Delete all of one user's events",
  usage,
  async run(args) {
    const { deleted } = await (await callUserData('DELETE', args)).json();
    console.log(`Events deleted: ${deleted}`);
  },
};
