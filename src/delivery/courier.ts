import { createAlarm } from '../host/alarm.js';
import type { Reporter } from '../host/hub.js';
import type { Settings } from '../input/options.js';
import { createPipeline } from '../pipeline/index.js';
import type { FlushResult, Nudge, PipelineConfig, Progress } from '../pipeline/types.js';
import type { Outbox } from './outbox.js';
import { type Link, openWorkerLink } from './worker-link.js';

/** Jobs cross to the worker in batches this far apart. With the write, it is what a crash can cost. */
const HANDOVER_MS = 100;

/** More in one message would make a long task. */
const MAX_HANDOVER_JOBS = 500;

export type Thread = 'worker' | 'page';

/** Carries the outbox to a pipeline: the worker's while it answers, and then one on this thread. */
export interface Courier {
  /** Hands over what is new, soon or at once. */
  schedule(isUrgent?: boolean): void;
  /** Hands over now, with the present settings. */
  handOver(nudge?: Nudge, delivered?: string[]): void;
  /** Tells a running pipeline of changed settings, or of events that an exit request delivered. */
  inform(delivered?: string[]): void;
  flush(): Promise<FlushResult>;
  /** Releases the worker and the database. The next handover starts again from the outbox. */
  close(): void;
}

export function createCourier(
  { guard, report }: Reporter,
  settings: Settings,
  outbox: Outbox,
  /** `undefined` while nothing may be stored or sent. */
  getConfig: () => PipelineConfig | undefined,
  onProgress: (progress: Progress, thread: Thread) => void,
): Courier {
  const alarm = createAlarm(guard(() => handOver()));
  let thread: Thread = settings.worker ? 'worker' : 'page';
  let link: Link | undefined;

  function close(): void {
    link?.close();
    link = undefined;
    alarm.clear();
    outbox.rewind();
  }

  function giveUpWorker(cause: string): void {
    thread = 'page';
    close();
    handOver();
    report({ code: 'worker', message: `the worker ${cause}; using the page thread` });
  }

  function open(config: PipelineConfig): void {
    if (thread === 'page') {
      const pipeline = createPipeline(
        config,
        guard((progress) => link === pipeline && onProgress(progress, 'page')),
      );
      link = pipeline;
      return;
    }
    try {
      link = openWorkerLink(settings.workerUrl, {
        guard,
        onProgress: (progress) => onProgress(progress, 'worker'),
        onFailure: giveUpWorker,
        isWaiting: () => !outbox.isEmpty(),
      });
    } catch {
      giveUpWorker('is forbidden');
    }
  }

  /** Says whether there is more to hand over. */
  function handOver(nudge?: Nudge, delivered: string[] = []): boolean {
    const config = getConfig();
    if (!config) return false;
    if (!link) open(config);
    if (!link) return false;
    const unposted = outbox.unposted();
    alarm.clear();
    link.accept({ config, jobs: unposted.splice(0, MAX_HANDOVER_JOBS), delivered, nudge });
    if (unposted.length > 0) alarm.set(0);
    return unposted.length > 0;
  }

  async function flush(): Promise<FlushResult> {
    let hasMore = true;
    while (hasMore) hasMore = handOver();
    const asked = link;
    const result = await asked?.flush();
    if (result) return result;
    // If the worker died in the middle, the page thread has taken over.
    return asked && link && link !== asked ? flush() : { sent: 0, remaining: outbox.entries().length };
  }

  return {
    schedule: (isUrgent) => alarm.set(isUrgent ? 0 : Math.min(HANDOVER_MS, settings.flushInterval)),
    handOver,
    inform: guard((delivered) => {
      if (link) handOver(undefined, delivered);
    }),
    flush,
    close,
  };
}
