import { droppedEvent } from '../pipeline/index.js';
import { type Job, LINK_VERSION, type PipelineConfig } from '../pipeline/types.js';
import type { SeenEvent } from '../protocol/events.js';
import { anonymous, type ConsentState } from './consent.js';
import { createCourier } from './courier.js';
import { watchDevice } from './device.js';
import { createExit } from './exit.js';
import type { Hub } from './hub.js';
import type { Settings } from './options.js';
import { createOutbox } from './outbox.js';
import type { Consent, FlushResult } from './types.js';

const MAX_PENDING_EVENTS = 1000;

/** Events logged this soon after the page was hidden are treated as its last. */
const HIDING_MS = 1000;

/** The page's side of delivery: when events may leave, and by which way. */
export interface Delivery {
  add(job: Job): void;
  /** Turns waiting snapshots into events now. */
  expandSnapshots(): void;
  flush(): Promise<FlushResult>;
  setPaused(isPaused: boolean): void;
  setHeaders(headers?: Record<string, string>): void;
  /** Saves and sends what it can before this task ends. */
  onHide(): void;
  /** Lets go of the worker and the database, for a page that is left or a tracker that stops. */
  suspend(): void;
  resume(): void;
  applyConsent(previous?: Consent): void;
}

export function createDelivery(
  hub: Hub,
  settings: Settings,
  siteKey: string,
  consent: ConsentState,
  onEvent: (event: SeenEvent) => void,
): Delivery {
  const { endpoint, localMode } = settings;
  const isSending = !!endpoint && !localMode;
  const device = watchDevice(hub, settings);
  const outbox = createOutbox(onEvent);
  const { entries } = outbox;
  const exit = createExit(siteKey, outbox, (ids) => {
    courier.acknowledge(ids);
    exit.tidy();
  });
  const courier = createCourier(
    hub,
    settings,
    outbox,
    () => (isSuspended ? undefined : getConfig()),
    exit.tidy,
  );

  let paused = false;
  let isSuspended = false;
  let isSecuring = false;
  let hiddenAt = -Infinity;
  let hasRecovered = false;
  let pendingOverflow = 0;

  /** A prerendered page may never be visited, so it waits as one without consent does. */
  const mayDeliver = (): boolean =>
    isSending &&
    /full|performance/.test(consent.level()) &&
    !(document as { prerendering?: boolean }).prerendering;

  function getConfig(): PipelineConfig | undefined {
    if (!mayDeliver()) return undefined;
    if (!hasRecovered) {
      hasRecovered = true;
      exit.recover();
    }
    // A URL object or a TrustedScriptURL cannot be posted.
    const config = { ...settings, ...device(), workerUrl: undefined };
    return { ...config, endpoint: endpoint as string, paused, database: siteKey, linkVersion: LINK_VERSION };
  }

  function secure(): void {
    isSecuring = false;
    const config = getConfig();
    if (!config) return;
    // The backup comes first, because a closing tab may be cut short.
    exit.backUp();
    if (!courier.isRefused()) exit.send(config);
  }

  function resume(): void {
    isSuspended = false;
    if (!mayDeliver()) return;
    if (pendingOverflow) outbox.add(droppedEvent('pending-overflow', pendingOverflow));
    pendingOverflow = 0;
    courier.schedule(true);
  }

  hub.listen(window, 'online', () => courier.handOver('backoff'));
  hub.listen(document, 'prerenderingchange', resume);

  return {
    add(job) {
      outbox.add(job);
      if (mayDeliver()) {
        if (!isSuspended) courier.schedule(job.type === 'action' || job.type === 'error');
        // The page's own handlers for hiding or leaving may run after ours, and no timer may run after them.
        if ((isSuspended || performance.now() - hiddenAt < HIDING_MS) && !isSecuring) {
          isSecuring = true;
          queueMicrotask(hub.guard(secure));
        }
        return;
      }
      if (job.type === 'snapshot') outbox.events();
      if (!isSending) entries.clear();
      while (entries.size > MAX_PENDING_EVENTS) {
        const waiting = outbox.events();
        entries.delete(
          (waiting.find((entry) => entry.job.type !== 'action') ?? waiting[0])?.job.id as string,
        );
        pendingOverflow++;
      }
    },
    expandSnapshots: outbox.events,
    flush: courier.flush,
    setPaused(isPaused) {
      paused = isPaused;
      courier.handOver();
    },
    setHeaders(headers) {
      settings.headers = headers;
      courier.handOver('auth');
    },
    onHide() {
      hiddenAt = performance.now();
      secure();
    },
    suspend() {
      isSuspended = true;
      courier.close();
    },
    resume,
    applyConsent(previous) {
      const level = consent.level();
      if (previous === 'pending' && level === 'performance') {
        for (const entry of outbox.events()) {
          entry.job = anonymous(entry.job);
          if (!consent.allows(entry.job.type)) entries.delete(entry.job.id);
        }
        pendingOverflow = 0;
      } else if (level === 'off' || (previous && level !== 'full')) {
        entries.clear();
        pendingOverflow = 0;
        courier.close();
        exit.erase();
        try {
          indexedDB.deleteDatabase(siteKey);
        } catch {
          // Storage is denied, so nothing is there.
        }
      }
      if (!isSuspended) resume();
    },
  };
}
