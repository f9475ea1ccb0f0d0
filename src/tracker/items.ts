import type { SeenEvent } from '../protocol/events.js';
import { createDocumentOrder, type DocumentOrder } from '../visibility/document-order.js';
import { createEngine, type Engine, type Item } from '../visibility/engine.js';
import type { ItemContent, Rules } from '../visibility/types.js';
import { type ContentReader, createContentReader } from './content.js';
import type { Hub } from './hub.js';
import type { Log } from './logbook.js';
import { rulesFor, type Settings, VISIBILITY_PARSERS } from './options.js';
import { jsonCopy, type Parsers, type Reader, text } from './parsers.js';
import type { CollectionOptions, Stop } from './types.js';

export const COLLECTION_PARSERS: Parsers<Omit<CollectionOptions, 'element'>> = {
  ...VISIBILITY_PARSERS,
  name: text,
};

interface Collection {
  name?: string;
  rules: Rules;
  order: DocumentOrder;
}

/** The tracked elements, and the link between the visibility engine and the log. */
export interface Items {
  engine: Engine;
  readContent: ContentReader;
  /** Items that share an `options` object are one collection. */
  track(element: Element, content: ItemContent, options: CollectionOptions): Stop;
  itemOf(target: EventTarget): Item | undefined;
}

export function createItems(
  hub: Hub,
  settings: Settings,
  read: Reader,
  log: Log,
  isLive: () => boolean,
): Items {
  const collections = new WeakMap<CollectionOptions, Collection>();
  /** One element can be tracked twice, such as by its markup and from code. The later one takes its clicks. */
  const byElement = new WeakMap<EventTarget, Item[]>();

  const engine = createEngine({
    guard: hub.guard,
    isLive,
    onImpression({ element, rules: { rule } }, content, id, trigger) {
      const preset = trigger === 'viewable' && rule !== 'none' ? rule : undefined;
      const event = log({
        id,
        type: 'impression',
        ...content,
        trigger,
        rule: preset,
      }) as SeenEvent<'impression'>;
      if (!event) return;
      element.dispatchEvent(
        new CustomEvent('seen-impression', { bubbles: true, composed: true, detail: jsonCopy(event) }),
      );
    },
    onExposure: (content, exposure) => log({ type: 'exposure', ...content, ...exposure }),
    onRender: (content) => log({ type: 'render', ...content }),
  });

  function collectionFor(options: CollectionOptions): Collection {
    let collection = collections.get(options);
    if (!collection) {
      const { name, ...overrides } = read(COLLECTION_PARSERS, options, options.element);
      collection = { name, rules: rulesFor(settings, overrides), order: createDocumentOrder() };
      collections.set(options, collection);
    }
    return collection;
  }

  return {
    engine,
    readContent: createContentReader(hub, read),
    track(element, content, options) {
      const { name, rules, order } = collectionFor(options);
      const item: Item = { element, content: { collection: name, ...content }, rules, order };
      byElement.set(element, [item, ...(byElement.get(element) ?? [])]);
      engine.add(item);
      return hub.guard(() => {
        byElement.set(
          element,
          (byElement.get(element) as Item[]).filter((other) => other !== item),
        );
        engine.remove(item);
      });
    },
    itemOf: (target) => byElement.get(target)?.[0],
  };
}
