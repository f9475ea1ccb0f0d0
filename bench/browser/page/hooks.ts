import type { Leg } from '../layout.js';
import type { Dialect } from '../markup.js';

declare global {
  interface Window {
    /** Set by a tracker that has to be told of new items. */
    watchItem?(item: Element): void;
    /** Set by a peer: sends what it still holds. */
    flushPeer?(): void;
    playFeed(dialect: Dialect, items: number, legs: Leg[]): Promise<void>;
    /** Passes one view's items through the list, and waits until each has counted. */
    recycle(dialect: Dialect, firstIndex: number, items: number): Promise<void>;
  }
}

export function onEveryItem(watch: (item: Element) => void): void {
  window.watchItem = watch;
  for (const item of document.querySelectorAll('article')) watch(item);
}
