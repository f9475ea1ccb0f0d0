import { monotonicNow } from '../host/clock.js';
import { byWorth } from '../protocol/worth.js';
import type { Pacer } from './pacer.js';
import type { Queue } from './queue.js';
import { compress, encodeBatch, type Outcome, outcomeOf, post } from './request.js';
import type { Row } from './rows.js';
import type { PipelineConfig, ProgressListener } from './types.js';

/** Each takes several requests to single out, so after this many the sender backs off. */
const MAX_DISCARDS_IN_A_ROW = 8;

export interface Sender {
  /** Sends one batch and applies the reply rules. Resolves with whether the endpoint is taking events. */
  send(rows: Row[]): Promise<boolean>;
  /** How many events have been acknowledged so far. */
  sentCount(): number;
}

export function createSender(
  queue: Queue,
  pacer: Pacer,
  /** `undefined` once the pipeline is closed. */
  getConfig: () => PipelineConfig | undefined,
  report: ProgressListener,
): Sender {
  const attempts = new Map<string, number>();
  /** An event that the endpoint took. Receivers deduplicate, so it can be sent again as a test. */
  let accepted: Row | undefined;
  let trials = 0;
  let discards = 0;
  let sentCount = 0;

  async function request(rows: Row[]): Promise<Outcome> {
    const config = getConfig();
    if (!config) return 'failed';
    pacer.onRequest();
    const startedAt = monotonicNow();
    const body = await compress(encodeBatch(config, rows));
    const preparedAt = monotonicNow();
    if (!getConfig()) return 'failed';
    const { status, retryAt } = await post(config, body);
    const times = { prepareMs: preparedAt - startedAt, durationMs: monotonicNow() - preparedAt };
    const outcome = outcomeOf(status);
    pacer.pauseUntil(retryAt);
    report({ request: { events: rows.length, bytes: body.size, status, ...times }, retryAt });
    if (outcome !== 'acknowledged') return retryAt && outcome === 'refused' ? 'failed' : outcome;
    const fresh = rows.filter((row) => row !== accepted);
    accepted = rows[0];
    sentCount += fresh.length;
    await queue.remove(fresh);
    return outcome;
  }

  /** A single event that stands for "the others": one that was taken before, or else each of the queue's in turn. */
  async function witnessBeside(refused: Row[]): Promise<Row[]> {
    if (accepted) return [accepted];
    const others = (await queue.list()).filter(({ id }) => refused.length > 1 || id !== refused[0]?.id);
    const newest = others.at(-1 - (trials++ % others.length));
    return newest ? queue.read([newest]) : [];
  }

  /** Finds the events that the endpoint objects to. If it objects to any event at all, that is an outage. */
  async function sift(rows: Row[], isWholeBatch: boolean): Promise<Outcome> {
    const outcome = await request(rows);
    if (outcome !== 'refused') return outcome;
    let suspects = rows;
    if (isWholeBatch || rows.length === 1) {
      const witness = await witnessBeside(rows);
      const verdict = witness.length > 0 ? await request(witness) : 'failed';
      if (verdict !== 'acknowledged') return verdict === 'refused' ? 'failed' : verdict;
      suspects = rows.filter(({ id }) => id !== accepted?.id);
    }
    if (rows.length === 1) return lastChance(rows);
    // Actions first, so that they do not wait behind a run of refused events.
    suspects = [...suspects].sort(byWorth);
    const middle = Math.ceil(suspects.length / 2);
    for (const half of [suspects.slice(0, middle), suspects.slice(middle)]) {
      const result = half.length > 0 ? await sift(half, false) : 'acknowledged';
      if (result !== 'acknowledged') return result;
    }
    return 'acknowledged';
  }

  /** An outage may have ended between the refusal and the witness, so the event is tried once more. */
  async function lastChance(rows: Row[]): Promise<Outcome> {
    const outcome = await request(rows);
    if (outcome !== 'refused') return outcome;
    // Counting a refused `dropped` event in another would never end.
    if (rows[0]?.type === 'dropped') await queue.remove(rows);
    else await queue.discard(rows.map((label) => ({ label, reason: 'refused' })));
    discards++;
    return discards < MAX_DISCARDS_IN_A_ROW ? 'acknowledged' : 'refused';
  }

  function countAttempt(rows: Row[], maxAttempts: number): Promise<void> {
    const spent = rows.filter(({ id, type }) => {
      const count = (attempts.get(id) ?? 0) + 1;
      attempts.set(id, count);
      return type !== 'dropped' && count >= maxAttempts && attempts.delete(id);
    });
    return queue.discard(spent.map((label) => ({ label, reason: 'attempts' })));
  }

  return {
    async send(rows) {
      discards = 0;
      const outcome = await sift(rows, true);
      if (outcome === 'acknowledged') {
        pacer.onSuccess();
        attempts.clear();
        return true;
      }
      pacer.onFailure(outcome === 'unauthorised');
      const maxAttempts = getConfig()?.maxAttempts;
      if (maxAttempts && outcome === 'failed') await countAttempt(rows, maxAttempts);
      return false;
    },
    sentCount: () => sentCount,
  };
}
