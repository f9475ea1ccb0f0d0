import type { PluginHost, View } from '../../tracker/plugin-types.js';

/** Reading sizes can force a layout, so it happens off the scroll path and no more often than this. */
const MEASURE_DELAY_MS = 100;

export interface ScrollDepth {
  /** The furthest point that the view has reached, as a percentage of the content's height. It never falls. */
  read(view: View): number | undefined;
  reset(): void;
}

export function watchScrollDepth(host: PluginHost, selector: string): ScrollDepth {
  let furthest = 0;
  let height = 0;
  let reported = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function cancel(): void {
    clearTimeout(timer);
    timer = undefined;
  }

  function measure(): void {
    cancel();
    const scroller = (selector && document.querySelector(selector)) || document.scrollingElement;
    if (!scroller) return;
    furthest = Math.max(furthest, scroller.scrollTop + scroller.clientHeight);
    height = scroller.scrollHeight;
  }

  host.listen(window, 'scroll', () => {
    timer ??= setTimeout(host.guard(measure), MEASURE_DELAY_MS);
  });
  host.on('stop', cancel);

  return {
    read(view) {
      // Once the address has moved on, the document may already hold the next route.
      if (!height || host.cleanUrl(location.href) === view.url) measure();
      if (!height) return undefined;
      reported = Math.max(reported, Math.min(100, Math.round((100 * furthest) / height)));
      return reported;
    },
    reset() {
      cancel();
      furthest = 0;
      height = 0;
      reported = 0;
    },
  };
}
