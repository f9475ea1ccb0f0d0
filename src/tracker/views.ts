import type { EventFields } from '../protocol/events.js';
import { createId } from '../protocol/ids.js';
import type { Hub } from './hub.js';
import type { Log } from './logbook.js';
import type { View } from './plugin-types.js';

export interface Views {
  /** Starts the first view if there is none yet. */
  current(): View;
  start(cause: View['cause'], fields?: EventFields['view']): void;
  end(): void;
  /** False from the end of one view until the next begins. */
  isOpen(): boolean;
}

export function createViews(hub: Hub, log: Log, cleanUrl: (url: string) => string | undefined): Views {
  let view: View | undefined;
  let isOpen = false;

  function end(): void {
    if (!isOpen) return;
    isOpen = false;
    hub.emit('view-end', () => view as View);
  }

  function start(cause: View['cause'], fields?: EventFields['view']): void {
    end();
    const url = cleanUrl(location.href);
    const referrer =
      cause === 'route' && view ? view.url : document.referrer ? cleanUrl(document.referrer) : undefined;
    const contentId = fields?.contentId ?? (cause === 'consent' ? view?.contentId : undefined);
    const started = {
      id: createId(),
      url,
      contentId,
      cause: view ? cause : 'load',
      startedAt: performance.now(),
    };
    view = started;
    isOpen = true;
    log({ type: 'view', ...fields, contentId, url, referrer });
    hub.emit('view', () => started);
  }

  return {
    current() {
      if (!view) start('load');
      return view as View;
    },
    start,
    end,
    isOpen: () => isOpen,
  };
}
