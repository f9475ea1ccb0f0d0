import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ADMIN_TOKEN, API_KEY } from '../../e2e/support/collector.js';
import { type Fault, type Gateway, type SentBatch, startGateway } from '../../e2e/support/gateway.js';
import { spawnCollector } from '../../src/collector/testing/process.js';

const BODY_LIMIT_EVENTS = 60;

const FAULTS = {
  'server error': () => 500,
  'rate limit': () => ({ status: 429, headers: { 'retry-after': '1' } }),
  'cut connection': () => 'reset',
  'no answer': () => 'hang',
  'lost reply': () => 'lose-reply',
  'body limit': ({ events }) => (events.length > BODY_LIMIT_EVENTS ? 413 : undefined),
} satisfies Record<string, (sent: SentBatch) => Fault | undefined>;

export type Failure = keyof typeof FAULTS | 'killed collector';

export const FAILURES = [...Object.keys(FAULTS), 'killed collector'] as Failure[];

export interface StoredEvent {
  id: string;
  type: string;
  contentId?: string;
  reason?: string;
  count?: number;
}

/** A real collector and database, behind a gateway that can fail. */
export interface Backend {
  gateway: Gateway;
  /** Lasts until `recover`. */
  fail(failure: Failure): Promise<void>;
  recover(): Promise<void>;
  /** What the database holds. */
  stored(): Promise<StoredEvent[]>;
  close(): Promise<void>;
}

export async function startBackend(): Promise<Backend> {
  const data = await mkdtemp(join(tmpdir(), 'seenkit-soak-'));
  const spawn = (port: string): ReturnType<typeof spawnCollector> =>
    spawnCollector('dist/cli.js', ['--port', port, '--data', data, '--api-key', API_KEY], {
      SEENKIT_ADMIN_TOKEN: ADMIN_TOKEN,
    });
  let collector = await spawn('0');
  let isKilled = false;
  const { url } = collector;
  const gateway = await startGateway(url);

  return {
    gateway,
    async fail(failure) {
      if (failure !== 'killed collector') {
        gateway.fault = FAULTS[failure];
        return;
      }
      // Killed just after a batch went in, if one comes soon, so that it dies with work in hand.
      await new Promise<void>((resolve) => {
        gateway.fault = () => void setTimeout(resolve, 15);
        setTimeout(resolve, 500);
      });
      gateway.fault = () => 502;
      isKilled = true;
      await collector.stop('SIGKILL');
    },
    async recover() {
      if (isKilled) collector = await spawn(new URL(url).port);
      isKilled = false;
      gateway.fault = undefined;
    },
    async stored() {
      const reply = await fetch(`${url}/v1/export?format=ndjson`, {
        headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
      });
      if (!reply.ok) throw new Error(`The export answered ${reply.status}`);
      return (await reply.text()).split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
    },
    async close() {
      gateway.close();
      await collector.stop();
      await rm(data, { recursive: true, force: true });
    },
  };
}
