import { monotonicNow } from '../host/clock.js';
import type { Reporter } from '../host/hub.js';
import { eraseLocal, unlessDenied } from '../host/storage.js';
import type { Settings } from '../input/options.js';
import { outcomeOf } from '../pipeline/index.js';
import type { FlushResult, Job, PipelineConfig, Progress } from '../pipeline/types.js';
import type { Visitor } from '../visitor/visitor.js';
import { createCourier, type Thread } from './courier.js';
import { createEndpoint } from './endpoint.js';
import { createExit } from './exit.js';
import { createNews, type News } from './news.js';
import { Outbox } from './outbox.js';
import { createWaitingRoom } from './waiting.js';

/** How many events may wait in memory for consent, or for the page to be shown. */
const MAX_WAITING_EVENTS = 1000;

/** Events logged this soon after the page was hidden are treated as its last. */
const HIDING_MS = 1000;

/** The page's side of delivery: when events may leave, and by which way. */
export interface Delivery {
  outbox: Outbox;
  news: News;
  add(job: Job): void;
  flush(): Promise<FlushResult>;
  setPaused(isPaused: boolean): void;
  setHeaders(headers?: Record<string, string>): void;
  /** Saves and sends what it can before this task ends. */
  onHide(): void;
  /** Lets go of the worker and the database, for a page that is left or a tracker that stops. */
  setSuspended(isSuspended: boolean): void;
  /** Lets go what waited, if consent and the page now allow it. */
  proceed(): void;
  /** Forgets what this page has not sent. */
  discard(): void;
  /** Erases what any page has stored. */
  erase(): void;
}

export function createDelivery(reporter: Reporter, settings: Settings, visitor: Visitor): Delivery {
  const { guard, listen } = reporter;
  const { siteKey, consent, session } = visitor;
  const isSending = !!settings.endpoint && !settings.localMode;
  const exitPrefix = `${siteKey}:exit:`;
  const news = createNews(reporter, settings);
  const outbox = new Outbox();
  const waitingRoom = createWaitingRoom(outbox, consent);
  const endpoint = createEndpoint(reporter, settings, visitor);
  const courier = createCourier(
    reporter,
    settings,
    outbox,
    () => (isSuspended ? undefined : getConfig()),
    onProgress,
  );
  const exit = createExit(exitPrefix, outbox, (reply, ids) => {
    if (!mayDeliver()) return;
    const delivered = outcomeOf(reply.status) === 'acknowledged' ? ids : [];
    endpoint.onReply(reply);
    outbox.apply({ done: delivered });
    courier.inform(delivered);
    exit.tidy();
  });

  let isPaused = false;
  let isSuspended = false;
  let isSecuringQueued = false;
  let hiddenAt = -Infinity;

  const mayDeliver = (): boolean =>
    isSending && visitor.hasBeenShown() && (consent.level() === 'full' || consent.level() === 'performance');

  function getConfig(): PipelineConfig | undefined {
    // Nothing tells this page of a choice made on another subdomain.
    consent.refresh();
    if (!mayDeliver()) return undefined;
    exit.recover();
    return endpoint.config(isPaused);
  }

  function onProgress(progress: Progress, thread: Thread): void {
    const { request, retryAt } = progress;
    outbox.apply(progress);
    exit.tidy();
    if (request) endpoint.onReply({ status: request.status, retryAt });
    news.tell(progress, thread);
  }

  /** Puts what is not yet delivered beyond the reach of a page that closes. */
  function secure(): void {
    isSecuringQueued = false;
    const config = getConfig();
    if (!config) return;
    // The backup comes first, because a closing tab may be cut short.
    exit.backUp();
    if (!endpoint.isRefusing()) exit.send(config);
  }

  function add(job: Job): void {
    outbox.add(job);
    if (!mayDeliver()) {
      waitingRoom.hold(isSending ? MAX_WAITING_EVENTS : 0);
      return;
    }
    if (!isSuspended) courier.schedule(job.type === 'action' || job.type === 'error');
    // The page's own handlers for hiding or leaving may run after ours, and no timer may run after them.
    if ((isSuspended || monotonicNow() - hiddenAt < HIDING_MS) && !isSecuringQueued) {
      isSecuringQueued = true;
      queueMicrotask(guard(secure));
    }
  }

  function proceed(): void {
    const relabelling = session.commit();
    if (!mayDeliver()) return;
    endpoint.prepare();
    waitingRoom.release(relabelling);
    if (!isSuspended) courier.schedule();
  }

  listen(window, 'online', () => courier.handOver('online'));
  listen(window, 'storage', ({ key }: StorageEvent) => key === endpoint.pauseKey && courier.inform());

  return {
    outbox,
    news,
    add,
    flush: courier.flush,
    setPaused(value) {
      isPaused = value;
      courier.inform();
    },
    setHeaders(headers) {
      endpoint.setHeaders(headers);
      courier.handOver('headers');
    },
    onHide() {
      hiddenAt = monotonicNow();
      secure();
    },
    setSuspended(value) {
      isSuspended = value;
      if (isSuspended) courier.close();
      else proceed();
    },
    proceed,
    discard() {
      outbox.clear();
      waitingRoom.clear();
      courier.close();
    },
    erase() {
      eraseLocal(exitPrefix);
      eraseLocal(endpoint.pauseKey);
      unlessDenied(() => sessionStorage.removeItem(`${siteKey}:timers`));
      unlessDenied(() => indexedDB.deleteDatabase(siteKey));
    },
  };
}
