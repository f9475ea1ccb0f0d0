import { createAlarm } from '../protocol/alarm.js';
import { diff } from './diff.js';
import { createQueue } from './queue.js';
import { fitting } from './request.js';
import { createSender } from './sender.js';
import { createStore, LEASE_MS, type Store } from './store.js';
import { LINK_VERSION, type Pipeline, type PipelineConfig, type Report } from './types.js';

const MAX_BATCH_EVENTS = 500;
const MAX_BATCH_BYTES = 500_000;

/** Claiming, reading and compressing a batch take some of the flush interval. */
const PREPARE_MS = 100;

const CLAIM_RETRY_MS = 250;

/** Diffs, queues, batches and sends. It runs the same in the worker and on the page thread. */
export function createPipeline(
  initial: PipelineConfig,
  report: (report: Report) => void,
  store: Store = createStore(initial.database),
): Pipeline {
  if (initial.linkVersion !== LINK_VERSION) throw new Error('the worker file is from another version');
  let config = initial;
  let isClosed = false;
  let lastRun: Promise<unknown> = Promise.resolve();
  const alarm = createAlarm(() => run(false));
  const queue = createQueue(store, report);
  const sender = createSender(
    queue,
    () => config,
    report,
    () => schedule(0),
  );

  function schedule(delayMs: number): void {
    if (!isClosed) alarm.set(delayMs);
  }

  /** With no store, there is nothing to share and so nothing to claim. */
  const claim = async (): Promise<boolean> => (await store.lease(LEASE_MS)) !== false;

  const maySend = (forced: boolean): boolean =>
    !isClosed && (forced ? !sender.hold() || sender.hold() === 'backoff' : !sender.hold() && !config.paused);

  async function drain(forced: boolean): Promise<{ sent: number; remaining: number }> {
    let sent = 0;
    let isClaimed = await claim();
    for (let waitedMs = 0; !isClaimed && forced && waitedMs <= LEASE_MS; waitedMs += CLAIM_RETRY_MS) {
      await new Promise((resolve) => setTimeout(resolve, CLAIM_RETRY_MS));
      isClaimed = await claim();
    }
    if (isClaimed) {
      const renewal = setInterval(claim, LEASE_MS / 3);
      let keys = await queue.trim(config);
      while (keys[0] && maySend(forced)) {
        const batch = fitting(keys.slice(0, MAX_BATCH_EVENTS), (key) => key, MAX_BATCH_BYTES);
        const taken = new Set(batch[0] ? batch : [keys[0]]);
        keys = keys.filter((key) => !taken.has(key));
        const rows = await queue.read([...taken]);
        if (rows[0]) sent += await sender.send(rows);
        if (sender.hold()) break;
      }
      clearInterval(renewal);
      await store.lease(0);
    }
    const remaining = (await queue.list()).length;
    report({ queued: remaining });
    if (remaining && !isClaimed) schedule(LEASE_MS / 3);
    else if (remaining && maySend(false)) schedule(config.flushInterval - PREPARE_MS);
    return { sent, remaining };
  }

  /** One drain at a time. */
  function run(forced: boolean): ReturnType<typeof drain> {
    const next = lastRun.then(() => drain(forced));
    lastRun = next;
    return next;
  }

  // What an earlier visit left behind has waited long enough.
  store.keys().then((keys) => keys?.[0] && schedule(0));

  return {
    accept(nextConfig, jobs, delivered, lift) {
      if (config.paused && !nextConfig.paused) schedule(0);
      config = nextConfig;
      const diffs: Report['diffs'] = [];
      const events = jobs.flatMap((job) => {
        if (job.type !== 'snapshot') return job;
        const impressions = diff(job);
        diffs.push([job.id, impressions]);
        return impressions;
      });
      if (diffs[0]) report({ diffs });
      queue.add(events);
      queue.removeOwn(delivered);
      for (const { type, time } of events) {
        schedule(type === 'error' ? 0 : config.flushInterval - PREPARE_MS - Math.max(Date.now() - time, 0));
      }
      if (lift) sender.lift(lift);
    },
    flush: () => run(true),
    close() {
      isClosed = true;
      alarm.clear();
      sender.close();
      store.close();
    },
  };
}
