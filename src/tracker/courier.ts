import { isAcknowledged } from '../pipeline/index.js';
import type { Hold, PipelineConfig, Report } from '../pipeline/types.js';
import { createAlarm } from '../protocol/alarm.js';
import type { Hub } from './hub.js';
import { type Link, openPageLink, openWorkerLink } from './link.js';
import type { Settings } from './options.js';
import type { Outbox } from './outbox.js';
import type { FlushResult } from './types.js';

/** Jobs cross to the worker in batches this far apart. With the write, it is what a crash can cost. */
const HANDOFF_MS = 100;

/** More in one message would make a long task. */
const MAX_HANDOFF_JOBS = 500;

/** Comlink calls never time out, and a dead worker raises no event, so one with work to do is asked this often. */
const HEARTBEAT_MS = 3000;

/** Carries the outbox to a pipeline: the worker's while it answers, and then one on this thread. */
export interface Courier {
  /** Hands over what is new, soon or at once. */
  schedule(isUrgent?: boolean): void;
  handOver(lift?: Hold): void;
  /** Tells the pipeline of events that an exit request delivered. */
  acknowledge(ids: string[]): void;
  flush(): Promise<FlushResult>;
  /** Whether the endpoint has asked for a pause or refused the credentials. */
  isRefused(): boolean;
  /** Releases the worker and the database. The next handover starts again from the outbox. */
  close(): void;
}

export function createCourier(
  hub: Hub,
  settings: Settings,
  outbox: Outbox,
  /** `undefined` while nothing may be stored or sent. */
  getConfig: () => PipelineConfig | undefined,
  onProgress: () => void,
): Courier {
  const handoff = createAlarm(hub.guard(() => handOver()));
  const heartbeat = createAlarm(hub.guard(() => (isAwaitingWorker ? fail('did not answer') : handOver())));
  const closeListeners = new Set<() => void>();
  let link: Link | undefined;
  let useWorker = settings.worker;
  let isAwaitingWorker = false;
  let delivered: string[] = [];
  let isRefused = false;
  let queued = 0;

  function close(): void {
    link?.close();
    link = undefined;
    isAwaitingWorker = isRefused = false;
    handoff.clear();
    heartbeat.clear();
    for (const entry of outbox.entries.values()) entry.posted = false;
    for (const listener of closeListeners) listener();
  }

  function fail(cause: string): void {
    useWorker = false;
    close();
    handOver();
    hub.report({ code: 'worker', message: `the worker ${cause}; using the page thread` });
  }

  function onReport(report: Report): void {
    const { request } = report;
    outbox.apply(report);
    onProgress();
    if (!outbox.entries.size && !isAwaitingWorker && !closeListeners.size) heartbeat.clear();
    queued = report.queued ?? queued;
    if (request || report.queued !== undefined) {
      hub.emit('delivery', () => ({ thread: useWorker ? 'worker' : 'page', queued, request }));
    }
    if (!request) return;
    const { status } = request;
    isRefused = !!report.refusing;
    if (settings.debug) console.info('Seenkit: request', request);
    if (isAcknowledged(status)) return;
    const code = status === 401 || status === 403 ? 'auth' : 'delivery';
    hub.report({ code, status, message: `the endpoint answered ${status || 'nothing'}` });
  }

  /** Whatever a link says after it was closed is out of date. */
  const whileCurrent = <Args extends unknown[]>(getLink: () => Link, run: (...args: Args) => void) =>
    hub.guard((...args: Args) => {
      if (link === getLink()) run(...args);
    });

  function open(config: PipelineConfig): Link {
    const report = whileCurrent(() => opened, onReport);
    const onError = whileCurrent(
      () => opened,
      () => fail('failed'),
    );
    const opened: Link = useWorker
      ? openWorkerLink(settings.workerUrl, report, onError)
      : openPageLink(config, report);
    return opened;
  }

  function handOver(lift?: Hold): void {
    const config = getConfig();
    if (!config) return;
    try {
      link ??= open(config);
    } catch {
      if (useWorker) fail('is forbidden');
      return;
    }
    const current = link;
    const unposted = [...outbox.entries.values()].filter((entry) => !entry.posted);
    const entries = unposted.slice(0, MAX_HANDOFF_JOBS);
    handoff.clear();
    if (unposted[MAX_HANDOFF_JOBS]) handoff.set(0);
    for (const entry of entries) entry.posted = true;
    if (lift === 'auth') isRefused = false;
    const answer = current.accept(
      config,
      entries.map(({ job }) => job),
      delivered,
      lift,
    );
    delivered = [];
    if (!answer) return;
    if (!isAwaitingWorker) heartbeat.clear();
    isAwaitingWorker = true;
    heartbeat.set(HEARTBEAT_MS);
    answer.then(
      whileCurrent(
        () => current,
        () => {
          isAwaitingWorker = false;
          if (!outbox.entries.size && !closeListeners.size) heartbeat.clear();
        },
      ),
      whileCurrent(
        () => current,
        () => fail('failed'),
      ),
    );
  }

  async function flush(): Promise<FlushResult> {
    const nothingSent = (): FlushResult => ({ sent: 0, remaining: outbox.events().length });
    do handOver();
    while (link && [...outbox.entries.values()].some((entry) => !entry.posted));
    const current = link;
    if (!current) return nothingSent();
    let onClose = (): void => {};
    const result = await new Promise<FlushResult | undefined>((resolve) => {
      onClose = () => resolve(undefined);
      closeListeners.add(onClose);
      current.flush().then(resolve, onClose);
    });
    closeListeners.delete(onClose);
    // The worker died in the middle, and the page thread has taken over.
    return result ?? (link && link !== current ? flush() : nothingSent());
  }

  return {
    schedule: (isUrgent) => handoff.set(isUrgent ? 0 : Math.min(HANDOFF_MS, settings.flushInterval)),
    handOver,
    acknowledge(ids) {
      outbox.apply({ done: ids });
      delivered.push(...ids);
      if (link) hub.guard(handOver)();
    },
    flush,
    isRefused: () => isRefused,
    close,
  };
}
