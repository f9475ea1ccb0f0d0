import type { Reporter } from '../host/hub.js';
import { createSignal, type Signal } from '../host/signal.js';
import type { Settings } from '../input/options.js';
import { outcomeOf } from '../pipeline/index.js';
import type { Progress, RequestReport } from '../pipeline/types.js';
import type { SeenEvent } from '../protocol/events.js';
import type { Thread } from './courier.js';

export interface DeliveryReport {
  thread: Thread;
  /** Events in the queue. */
  queued: number;
  /** The request that just ended, if one did. */
  request?: RequestReport;
}

/** What the page and its plugins are told of a pipeline's progress. */
export interface News {
  tell(progress: Progress, thread: Thread): void;
  reported: Signal<DeliveryReport>;
  /** The `dropped` events that the queue makes. */
  created: Signal<SeenEvent>;
}

export function createNews({ report }: Reporter, settings: Settings): News {
  const reported = createSignal<DeliveryReport>();
  const created = createSignal<SeenEvent>();
  let queued = 0;

  function tellOfRequest(request: RequestReport): void {
    const { status } = request;
    const outcome = outcomeOf(status);
    if (settings.debug) console.info('Seenkit: request', request);
    if (outcome === 'acknowledged') return;
    const code = outcome === 'unauthorised' ? 'auth' : 'delivery';
    report({ code, status, message: `the endpoint answered ${status || 'nothing'}` });
  }

  return {
    tell(progress, thread) {
      const { request } = progress;
      progress.created?.forEach(created.emit);
      queued = progress.queued ?? queued;
      if (request || progress.queued !== undefined) reported.emit({ thread, queued, request });
      if (request) tellOfRequest(request);
    },
    reported,
    created,
  };
}
