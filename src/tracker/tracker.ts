import type { Properties } from '../protocol/events.js';
import { watchClicks } from './clicks.js';
import { createHub } from './hub.js';
import { createInteractions } from './interactions.js';
import { COLLECTION_PARSERS, createItems } from './items.js';
import { watchLifecycle } from './lifecycle.js';
import { createLogbook } from './logbook.js';
import { MARKED_ITEMS, watchMarkup } from './markup.js';
import {
  consent as consentLevel,
  DEFAULTS,
  headers,
  OPTION_PARSERS,
  type Settings,
  selector,
} from './options.js';
import { createReader, jsonObject, type Parser, text } from './parsers.js';
import type { PluginHost } from './plugin-types.js';
import { createPlugins } from './plugins.js';
import type { CollectionOptions, Problem, Stop, Tracker } from './types.js';
import { cleanUrl } from './urls.js';
import { createViews } from './views.js';

export interface Origin {
  /** The element whose attributes gave the options, to be named if they are wrong. */
  element?: Element;
  /** Track `data-seen-*` markup even without a `selector`. */
  scansPage?: boolean;
  loadPlugin?(name: string, report: (problem: Problem) => void): void;
}

const doNothing: Stop = () => {};

/** Puts the parts of a tracker together, and guards every way in. */
export function startTracker(options: unknown, { element, scansPage, loadPlugin }: Origin = {}): Tracker {
  const settings: Settings = { ...DEFAULTS };
  const hub = createHub(() => !!settings.debug);
  const { guard } = hub;
  const read = createReader(hub.report);
  Object.assign(settings, read(OPTION_PARSERS, options, element));

  const clean = (url: string): string | undefined => cleanUrl(url, settings.queryAllowList);
  const logbook = createLogbook(hub, settings, () => views);
  const { consent, session, delivery, log } = logbook;
  const views = createViews(hub, log, clean);
  const items = createItems(
    hub,
    settings,
    read,
    log,
    () => views.isOpen() && !document.hidden && consent.coversBehaviour(),
  );
  const { onClick, ...interactions } = createInteractions(hub, logbook, items, read, clean);
  const leave = watchLifecycle(hub, views, items.engine, logbook);
  const roots = new Set<Node>();
  const noCollection: CollectionOptions = {};

  /** Reads one argument. `use` is not called for a bad one, and gets `undefined` for a missing one. */
  function withArgument<Value>(
    name: string,
    parse: Parser<Value>,
    source: unknown,
    use: (value?: Value) => void,
  ): void {
    const value = read<Record<string, Value>>({ [name]: parse }, { [name]: source })[name];
    if (value !== undefined || source == null || source === '') use(value);
  }

  const host = (): PluginHost => ({
    ...hub,
    tracker,
    options: settings,
    log: guard(
      (body) =>
        log({
          ...body,
          properties: read<{ properties: Properties }>({ properties: jsonObject }, body).properties,
        })?.id,
    ),
    ids: () => logbook.ids(),
    view: views.current,
    startView: guard((fields) => views.start('manual', fields)),
    items: () =>
      [...items.engine.tracked].map(({ element, content, rules, gauge, identity, obstacle }) => ({
        element,
        boxes: gauge?.boxes ?? [element],
        content,
        rules,
        impressionId: identity?.impressionId,
        since: identity?.since,
        obstacle,
      })),
    cleanUrl: clean,
  });

  const calls: Tracker = {
    ...interactions,
    ...createPlugins(hub, host, loadPlugin && ((name) => loadPlugin(name, hub.report))),
    onCollectionVisible: interactions.onCollectionUpdated,
    trackCollection(container, source) {
      const parsed = read({ ...COLLECTION_PARSERS, selector, idAttribute: text }, source);
      const stop = watchMarkup(hub, items, container, { ...parsed, content: source?.content });
      roots.add(container);
      return guard(() => {
        roots.delete(container);
        stop();
      });
    },
    trackItem(target, source, collection) {
      if (target?.nodeType !== Node.ELEMENT_NODE) throw new Error('trackItem needs an element');
      const content = items.readContent(source, target);
      return content ? items.track(target, content, collection ?? noCollection) : doNothing;
    },
    // A bad user id must not leave later events with the user before.
    startSession: (userId) => session.start(read({ userId: text }, { userId }).userId),
    endSession: session.end,
    startView: (contentId) => views.start('manual', read({ contentId: text }, { contentId })),
    setConsent: (level) =>
      withArgument('consent', consentLevel, level || [], (value) => value && consent.choose(value)),
    getConsent() {
      consent.refresh();
      return consent.level();
    },
    setHeaders: (source) => withArgument('headers', headers, source, delivery.setHeaders),
    setProperties: (source) => withArgument('properties', jsonObject, source, logbook.setProperties),
    flush() {
      views.current();
      return delivery.flush();
    },
    pauseFlushing: () => delivery.setPaused(true),
    resumeFlushing: () => delivery.setPaused(false),
    on: hub.on,
    stop() {
      views.end();
      hub.emit('stop');
      leave();
      items.engine.stop();
      hub.close();
    },
  };

  const tracker = Object.fromEntries(
    Object.entries(calls).map(([name, call]) => [
      name,
      (...args: unknown[]) =>
        guard(call)(...args) ??
        // Callers go on to use these results, even after a fault or `stop()`.
        (name === 'flush'
          ? Promise.resolve({ sent: 0, remaining: 0 })
          : name === 'plugin'
            ? new Promise(doNothing)
            : /^(on$|track)/.test(name)
              ? doNothing
              : undefined),
    ]),
  ) as unknown as Tracker;

  watchClicks(
    hub,
    items,
    (control) =>
      control.tracker ? control.tracker === tracker : [...roots].some((root) => root.contains(control)),
    onClick,
  );
  // Later, so that listeners, a user and properties that are set at once apply to the first view too.
  queueMicrotask(
    guard(() => {
      views.current();
      if (!scansPage && !settings.selector) return;
      const { selector, idAttribute } = settings;
      calls.trackCollection(document, { selector: selector && `${selector},${MARKED_ITEMS}`, idAttribute });
    }),
  );
  return tracker;
}
