import { RATIO_TOLERANCE } from './geometry.js';
import type { Guard } from './types.js';

export interface Watcher {
  /** Takes one entry. */
  record(entry: IntersectionObserverEntry): void;
  /** Called when all of one frame's entries are recorded, so that no half-updated state is judged. */
  settle(time: number): void;
}

export interface Observers {
  /**
   * Reports an element now, and then whenever it crosses zero or `ratio`. With a `fineRange`, also at each
   * hundredth of that range. Returns a function that stops it.
   */
  watch(element: Element, watcher: Watcher, ratio: number, fineRange: number): () => void;
  /** Delivers queued entries. Observing an element afresh would discard them. */
  drain(): void;
}

type Shared = [observer: IntersectionObserver, watchers: Map<Element, Watcher[]>];

function deliver(entries: IntersectionObserverEntry[], watchers: Map<Element, Watcher[]>): void {
  const touched = new Set<Watcher>();
  // Chromium groups a late delivery by target, not by frame.
  entries.sort((a, b) => a.time - b.time);
  entries.forEach((entry, index) => {
    for (const watcher of watchers.get(entry.target) ?? []) {
      watcher.record(entry);
      touched.add(watcher);
    }
    if (entries[index + 1]?.time === entry.time) return;
    for (const watcher of touched) watcher.settle(entry.time);
    touched.clear();
  });
}

/** Intersection observers, shared by threshold and released with their last element. */
export function createObservers(guard: Guard): Observers {
  const pool = new Map<number | string, Shared>();

  function open(ratio: number, fineRange: number): Shared {
    const watchers = new Map<Element, Watcher[]>();
    const threshold = [0, ratio];
    for (let step = 1; fineRange && step <= 100; step++) {
      threshold.push((step / 100) * fineRange * RATIO_TOLERANCE);
    }
    const onEntries = guard((entries: IntersectionObserverEntry[]) => deliver(entries, watchers));
    return [new IntersectionObserver(onEntries, { threshold }), watchers];
  }

  return {
    watch(element, watcher, ratio, fineRange) {
      const key = fineRange ? `${ratio} ${fineRange}` : ratio;
      const shared = pool.get(key) ?? open(ratio, fineRange);
      const [observer, watchers] = shared;
      pool.set(key, shared);
      const others = watchers.get(element);
      if (others) observer.unobserve(element);
      watchers.set(element, others ? [...others, watcher] : [watcher]);
      observer.observe(element);

      return () => {
        const remaining = watchers.get(element) as Watcher[];
        remaining.splice(remaining.indexOf(watcher), 1);
        if (remaining[0]) return;
        watchers.delete(element);
        observer.unobserve(element);
        if (!watchers.size) pool.delete(key);
      };
    },
    drain() {
      for (const [observer, watchers] of [...pool.values()]) deliver(observer.takeRecords(), watchers);
    },
  };
}
