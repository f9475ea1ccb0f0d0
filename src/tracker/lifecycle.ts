import type { Delivery } from '../delivery/delivery.js';
import { epochNow } from '../host/clock.js';
import { isPageHidden, isPrerendering } from '../host/dom.js';
import { outsideZones } from '../host/guard.js';
import type { Hub } from '../host/hub.js';
import { watchRoutes } from '../host/routes.js';
import type { Engine } from '../visibility/engine.js';
import type { Visitor } from '../visitor/visitor.js';
import type { PluginEvents } from './plugin-types.js';

/**
 * Follows the page as it is shown, hidden, left and restored, and returns the function that handles leaving.
 * There is no `unload` listener: it would cost the page its back/forward cache.
 */
export function watchLifecycle(
  hub: Hub<PluginEvents>,
  visitor: Visitor,
  delivery: Delivery,
  engine: Engine,
  settleClicks: () => void,
): () => void {
  const { consent, views } = visitor;

  function beginVisit(): void {
    visitor.markShown();
    delivery.proceed();
  }

  /** Not for `stop()`: a tracker that a framework replaces at once, perhaps to set its consent, was no visit. */
  function ensureView(): void {
    if (visitor.hasBeenShown()) views.current();
  }

  function show(): void {
    consent.refresh();
    if (!visitor.hasBeenShown()) {
      // A plugin or a call may have needed the view already, but the visit begins now.
      delivery.outbox.rewrite((event) =>
        event.type === 'view' || event.type === 'session' ? { ...event, time: epochNow() } : event,
      );
      beginVisit();
    }
    views.current();
    visitor.wake();
  }

  function hide(): void {
    settleClicks();
    hub.emit('hide');
    delivery.onHide();
  }

  function leave(): void {
    // A purchase is real, although the page that reported it never came to the front.
    const holdsAction = (): boolean => delivery.outbox.entries().some(({ job }) => job.type === 'action');
    if (!visitor.hasBeenShown() && !isPrerendering() && holdsAction()) beginVisit();
    views.end();
    delivery.setSuspended(true);
    hide();
  }

  function onVisibility(): void {
    if (isPageHidden()) hide();
    else if (!isPrerendering()) show();
  }

  views.ending.on((view) => {
    settleClicks();
    engine.review();
    hub.emit('view-end', () => view);
  });
  views.started.on(({ view }) => {
    if (view.cause !== 'load') engine.restart();
    hub.emit('view', () => view);
  });
  hub.on('consent', engine.review);
  const unpatches = watchRoutes(hub, () => {
    views.current();
    views.start('route');
  });
  for (const unpatch of unpatches) hub.on('stop', unpatch);
  hub.listen(document, 'visibilitychange', onVisibility);
  hub.listen(document, 'prerenderingchange', onVisibility);
  hub.listen(window, 'pagehide', () => {
    ensureView();
    leave();
  });
  hub.listen(window, 'pageshow', ({ persisted }: PageTransitionEvent) => {
    if (!persisted && views.state() !== 'ended') return;
    // A page in the back/forward cache hears no storage events.
    consent.refresh();
    delivery.setSuspended(false);
    if (views.state() === 'ended') views.start('restore');
  });
  // In a task of its own, which keeps start-up short. Listeners, a user and properties set at once then apply to it.
  outsideZones(() => setTimeout(hub.guard(ensureView)));
  return leave;
}
