import { createAlarm } from '../protocol/alarm.js';
import type { Queue } from './queue.js';
import { compress, encodeBatch, isAcknowledged, post } from './request.js';
import type { Row } from './rows.js';
import type { Hold, PipelineConfig, Report } from './types.js';

const FIRST_BACKOFF_MS = 1000;
const MAX_BACKOFF_MS = 30_000;

const BATCH_REFUSED = [400, 413, 422];
const NOT_AUTHORISED = [401, 403];

export interface Sender {
  /** Sends one batch and applies the reply rules. Resolves with how many events were acknowledged. */
  send(rows: Row[]): Promise<number>;
  hold(): Hold | undefined;
  /** Ends a hold of this kind. New headers also end a back-off. */
  lift(kind: Hold): void;
  close(): void;
}

/** `onReady` is called when a hold ends. */
export function createSender(
  queue: Queue,
  getConfig: () => PipelineConfig,
  report: (report: Report) => void,
  onReady: () => void,
): Sender {
  const attempts = new Map<string, number>();
  const retry = createAlarm(resume);
  let hold: Hold | undefined;
  let failures = 0;
  let headerChanges = 0;
  let isClosed = false;

  function resume(): void {
    hold = undefined;
    retry.clear();
    onReady();
  }

  async function backOff(rows: Row[], retryAfterMs = 0): Promise<void> {
    const { maxAttempts } = getConfig();
    const backoffMs =
      Math.min(FIRST_BACKOFF_MS * 2 ** failures++, MAX_BACKOFF_MS) * (0.75 + Math.random() / 2);
    hold = retryAfterMs ? 'server' : 'backoff';
    retry.clear();
    retry.set(Math.max(backoffMs, retryAfterMs));
    if (!maxAttempts) return;
    for (const [[id]] of rows) attempts.set(id, (attempts.get(id) ?? 0) + 1);
    const spent = rows.filter(
      ([[id, type]]) => type !== 'dropped' && (attempts.get(id) as number) >= maxAttempts,
    );
    for (const [[id]] of spent) attempts.delete(id);
    await queue.discard(spent.map(([key]) => [key, 'attempts']));
  }

  async function send(rows: Row[]): Promise<number> {
    const config = getConfig();
    const headersAtStart = headerChanges;
    const startedAt = performance.now();
    const body = await compress(encodeBatch(config, rows));
    const preparedAt = performance.now();
    if (isClosed) return 0;
    const { status, retryAfterMs } = await post(config, body);
    if (isClosed) return 0;
    const keys = rows.map(([key]) => key);
    const isUnauthorised = NOT_AUTHORISED.includes(status);
    hold = undefined;
    // A refusal of headers that have since been replaced says nothing about the new ones.
    if (isUnauthorised && headersAtStart === headerChanges) {
      hold = 'auth';
      retry.clear();
    }
    report({
      request: {
        events: rows.length,
        bytes: body.size,
        status,
        prepareMs: preparedAt - startedAt,
        durationMs: performance.now() - preparedAt,
      },
      refusing: !!(hold || retryAfterMs),
    });

    if (isAcknowledged(status)) {
      failures = 0;
      attempts.clear();
      retry.clear();
      await queue.remove(keys);
      return rows.length;
    }
    if (!BATCH_REFUSED.includes(status)) {
      if (!hold) await backOff(rows, retryAfterMs);
      return 0;
    }
    if (rows[1]) {
      const half = rows.length >> 1;
      const sent = await send(rows.slice(0, half));
      return hold ? sent : sent + (await send(rows.slice(half)));
    }
    // Counting a refused `dropped` event in another would never end.
    await (keys[0]?.[1] === 'dropped'
      ? queue.remove(keys)
      : queue.discard(keys.map((key) => [key, 'refused'])));
    return 0;
  }

  return {
    send,
    hold: () => hold,
    lift(kind) {
      if (kind === 'auth') headerChanges++;
      if (hold === kind || hold === 'backoff') resume();
    },
    close() {
      isClosed = true;
      retry.clear();
    },
  };
}
