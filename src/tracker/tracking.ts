import { call, isElement } from '../host/dom.js';
import type { Reporter } from '../host/hub.js';
import type { Stop } from '../host/signal.js';
import { finishSlices } from '../host/slices.js';
import { readContent } from '../input/content.js';
import { COLLECTION_PARSERS, type Settings, selector } from '../input/options.js';
import { text } from '../input/parsers.js';
import type { Reader } from '../input/reader.js';
import type { CollectionOptions, Content } from '../input/types.js';
import { type MarkupWatcher, type Supplier, watchMarkup } from '../markup/markup.js';
import type { Engine } from '../visibility/engine.js';
import { createRegistry, type PlacedItem, placedContentOf } from './collections.js';
import type { TrackerCalls } from './types.js';

const NO_COLLECTION: CollectionOptions = {};

/** A `<seen-item>` is its own content, and so need not be read until that matters. */
const ELEMENT_ITSELF: Supplier = { contentOf: (element) => element as Content };

/** The elements that a tracker measures. */
export interface Tracking extends Pick<TrackerCalls, 'trackCollection'> {
  trackItem(element: Element, content: Content, collection?: CollectionOptions): Stop | undefined;
  /** The innermost item on an event's path, even if it was added in this very task. */
  itemAt(path: Element[]): PlacedItem | undefined;
  /** Whether an element lies in a container that is being tracked. */
  contains(element: Element): boolean;
  stop(): void;
}

export function createTracking(
  reporter: Reporter,
  settings: Settings,
  read: Reader,
  engine: Engine,
): Tracking {
  const registry = createRegistry(engine, read, settings);
  const watchers = new Set<MarkupWatcher>();

  return {
    trackCollection(container, source) {
      const options = read.fields({ ...COLLECTION_PARSERS, selector, idAttribute: text }, source);
      const { queryAllowList } = settings;
      const watcher = watchMarkup(reporter, registry, container, {
        ...options,
        queryAllowList,
        content: source?.content,
      });
      watchers.add(watcher);
      return reporter.guard(() => {
        if (watchers.delete(watcher)) watcher.stop();
      });
    },
    trackItem(element, source, collection) {
      if (!element || !isElement(element)) throw new Error('trackItem needs an element');
      const content = source === element ? source : readContent(read, source, element);
      if (!content) return undefined;
      const supplier = content === element ? ELEMENT_ITSELF : { contentOf: () => content };
      const item = registry.add(element, collection ?? NO_COLLECTION, supplier);
      return reporter.guard(() => registry.remove(item));
    },
    itemAt(path) {
      finishSlices();
      for (const watcher of watchers) watcher.catchUp();
      const onPath = [...engine.items].filter(({ element }) => path.includes(element));
      for (const element of path) {
        // One element can be tracked twice, such as by its markup and from code. The later one takes its clicks.
        const item = onPath.findLast((each) => each.element === element && each.content());
        if (item) return { item, content: placedContentOf(item) };
      }
      return undefined;
    },
    contains: (element) => [...watchers].some(({ root }) => call(root, 'contains', element)),
    stop() {
      for (const watcher of watchers) watcher.stop();
      engine.stop();
    },
  };
}
