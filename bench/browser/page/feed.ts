import { COLUMNS, REST_MS, ROW_HEIGHT, SECTION_ITEMS, VIEWPORT } from '../layout.js';
import { section } from '../markup.js';

const SECTION_HEIGHT = (SECTION_ITEMS / COLUMNS) * ROW_HEIGHT;

// Callbacks and no `await`, so that every microtask in a trace is the tracker's.
window.playFeed = (dialect, items, legs) =>
  new Promise((resolve) => {
    const feed = document.querySelector('main') as HTMLElement;
    let sections = feed.childElementCount;

    function growFor(top: number): void {
      const needed = Math.min((top + 2 * VIEWPORT.height) / SECTION_HEIGHT, items / SECTION_ITEMS);
      while (sections < needed) {
        feed.insertAdjacentHTML('beforeend', section(dialect, sections++));
        if (window.watchItem)
          for (const item of feed.lastElementChild?.children ?? []) window.watchItem(item);
      }
    }

    function step(legIndex: number, frame: number): void {
      const leg = legs[legIndex];
      if (!leg) resolve();
      // The rest is timed from the first frame after the last movement was drawn.
      else if (frame > leg.frames) setTimeout(() => move(legIndex + 1, 1), REST_MS);
      else {
        const from = legs[legIndex - 1]?.top ?? 0;
        const top = Math.round(from + ((leg.top - from) * frame) / leg.frames);
        growFor(top);
        scrollTo(0, top);
        move(legIndex, frame + 1);
      }
    }

    const move = (legIndex: number, frame: number): number =>
      requestAnimationFrame(() => step(legIndex, frame));
    move(0, 1);
  });
