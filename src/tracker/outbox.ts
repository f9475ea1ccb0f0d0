import { diff } from '../pipeline/index.js';
import type { Job, Report } from '../pipeline/types.js';
import type { SeenEvent } from '../protocol/events.js';

export interface Entry<J extends Job = Job> {
  job: J;
  /** Handed to the current pipeline. */
  posted?: boolean;
  /** In IndexedDB. */
  stored?: boolean;
  /** In the exit backup. */
  backedUp?: boolean;
  /** In an exit request that has not been answered. */
  leaving?: boolean;
}

/** The page's copy of all that is not yet delivered. It is what survives a worker that fails, or a page that closes. */
export interface Outbox {
  entries: Map<string, Entry>;
  add(job: Job, posted?: boolean): void;
  /** Diffs on this thread the snapshots that the worker has not answered, and lists every event. */
  events(): Entry<SeenEvent>[];
  apply(report: Report): void;
}

/** `onEvent` hears, once, of each event that comes from a snapshot or from the queue. */
export function createOutbox(onEvent: (event: SeenEvent) => void): Outbox {
  const entries = new Map<string, Entry>();

  const add: Outbox['add'] = (job, posted) => void entries.set(job.id, { job, posted });

  function admit(events: SeenEvent[], posted?: boolean): void {
    for (const event of events) add(event, posted);
    events.forEach(onEvent);
  }

  function expand(snapshotId: string, events: SeenEvent[]): void {
    const posted = entries.get(snapshotId)?.posted;
    if (entries.delete(snapshotId)) admit(events, posted);
  }

  return {
    entries,
    add,
    events() {
      for (const [id, { job }] of entries) if (job.type === 'snapshot') expand(id, diff(job));
      return [...entries.values()] as Entry<SeenEvent>[];
    },
    apply({ diffs = [], created = [], stored = [], done = [] }) {
      for (const [id, events] of diffs) expand(id, events);
      admit(created, true);
      for (const id of stored) {
        const entry = entries.get(id);
        if (entry) entry.stored = true;
      }
      for (const id of done) entries.delete(id);
    },
  };
}
