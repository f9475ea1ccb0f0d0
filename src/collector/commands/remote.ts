// For the commands that call a running collector, since only one process can open a DuckDB file.
import { messageOf, Refusal } from '../errors.js';
import { DATA_FLAG, DEFAULT_PORT, parseHttpUrl } from './command.js';

const DEFAULT_URL = `http://127.0.0.1:${DEFAULT_PORT}`;

export const REMOTE_FLAGS = { ...DATA_FLAG, url: { type: 'string', default: DEFAULT_URL } } as const;

export const remoteUsage = (variable: string): string =>
  `  --url URL           The collector; ${DEFAULT_URL} by default
  --data DIR          Its folder, for the credential, unless ${variable} is set`;

/** `target` is the path and query as the collector sees them, after any prefix that a proxy removes. */
export async function callCollector(baseUrl: string, target: string, init: RequestInit): Promise<Response> {
  const base = parseHttpUrl('--url', baseUrl).href.replace(/\/$/, '');
  const response = await fetch(base + target, init).catch((error) => {
    throw new Refusal(`Cannot reach a collector at ${base}: ${messageOf(error.cause ?? error)}`);
  });
  if (response.ok) return response;
  const reason = await response.json().then(
    (failure) => failure?.error,
    () => undefined,
  );
  throw new Refusal(`The collector answered ${response.status}: ${reason ?? response.statusText}`);
}
