import type { Engine } from '../visibility/engine.js';
import type { Hub } from './hub.js';
import type { Logbook } from './logbook.js';
import { watchRoutes } from './routes.js';
import type { Views } from './views.js';

/**
 * Follows the page as it is hidden, left and restored, and returns the function that handles leaving.
 * There is no `unload` listener: it would cost the page its back/forward cache.
 */
export function watchLifecycle(
  hub: Hub,
  views: Views,
  engine: Engine,
  { consent, delivery }: Logbook,
): () => void {
  let isFirstView = true;

  function hide(): void {
    hub.emit('hide');
    delivery.onHide();
  }

  function leave(): void {
    views.current();
    views.end();
    delivery.suspend();
    hide();
  }

  hub.on('view-end', engine.review);
  hub.on('view', () => {
    if (!isFirstView) engine.restart();
    isFirstView = false;
  });
  watchRoutes(hub, () => views.start('route'));
  hub.listen(window, 'resize', engine.review);
  hub.listen(document, 'visibilitychange', () => {
    engine.review();
    if (document.hidden) hide();
  });
  hub.listen(window, 'pagehide', leave);
  hub.listen(window, 'pageshow', () => {
    if (views.isOpen()) return;
    // A page in the back/forward cache hears no storage events.
    consent.refresh();
    delivery.resume();
    if (!views.isOpen()) views.start('restore');
  });
  return leave;
}
