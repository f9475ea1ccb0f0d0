import type { Hub } from './hub.js';
import { routeOf } from './urls.js';

/** Calls `onRoute` when history moves to another path, query or `#/` route. */
export function watchRoutes(hub: Hub, onRoute: () => void): void {
  let path: string;
  let query: string;
  let route: [path: string, query: string] = ['', ''];

  function readLocation(): void {
    const { pathname, search, hash } = location;
    const next = routeOf(hash);
    // A jump to an anchor replaces the fragment, but stays on the route.
    if (next[0] || !hash) route = next;
    path = pathname + route[0].replace(/^#!?\/$/, '');
    query = search + route[1];
  }

  const onMove = hub.guard((isReplacement: boolean) => {
    const previousPath = path;
    const previousQuery = query;
    readLocation();
    if (path !== previousPath || (query !== previousQuery && !isReplacement)) onRoute();
  });

  readLocation();
  const { navigation } = window as { navigation?: EventTarget & { currentEntry: unknown } };
  // Sandboxed frames have the Navigation API, but with no entries and no events.
  if (navigation?.currentEntry) {
    hub.listen(navigation, 'currententrychange', (event: Event & { navigationType?: string }) =>
      onMove(event.navigationType === 'replace'),
    );
    return;
  }
  hub.listen(window, 'popstate', () => onMove(false));
  for (const method of ['pushState', 'replaceState'] as const) {
    const original = history[method];
    const patched: typeof original = function (this: History, ...args) {
      const result = original.apply(this, args);
      onMove(method === 'replaceState');
      return result;
    };
    history[method] = patched;
    // Under someone else's later patch, ours has to stay; it then only passes calls on.
    hub.on('stop', () => {
      if (history[method] === patched) history[method] = original;
    });
  }
}
