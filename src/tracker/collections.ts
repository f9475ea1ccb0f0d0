import { readContent } from '../input/content.js';
import { COLLECTION_PARSERS } from '../input/options.js';
import type { Reader } from '../input/reader.js';
import { type Rules, rulesFor } from '../input/rules.js';
import type { CollectionOptions } from '../input/types.js';
import type { Registry, Supplier } from '../markup/markup.js';
import { mergeProperties } from '../pipeline/index.js';
import type { ItemContent } from '../protocol/events.js';
import { DocumentOrder } from '../visibility/document-order.js';
import type { Engine } from '../visibility/engine.js';
import type { Item, Source } from '../visibility/item.js';

interface Collection {
  rules: Rules;
  /** What all its items have, unless they say otherwise. */
  common: ItemContent;
  order: DocumentOrder<Item>;
}

interface Listing extends Source {
  collection: Collection;
  supplier: Supplier;
}

const listingOf = (item: Item): Listing => item.source as Listing;

/** An item that was never read is taken to have an id, unless its supplier is in the habit of skipping. */
const takesPosition = (item: Item): boolean =>
  (!item.isRead && !listingOf(item).supplier.isSelective) || !!item.content();

/** An item and what it showed at one moment. */
export interface PlacedItem {
  item: Item;
  content: ItemContent;
}

/** An item's content with its position, which is its own or else its place in the collection now. */
export function placedContentOf(item: Item): ItemContent {
  const content = item.content();
  return { ...content, position: content?.position ?? listingOf(item).collection.order.positionOf(item) };
}

/** Puts items in the engine. Those that share an options object are one collection. */
export function createRegistry(engine: Engine, read: Reader, trackerRules: Rules): Registry<Item> {
  const collections = new WeakMap<CollectionOptions, Collection>();

  function collectionFor(options: CollectionOptions): Collection {
    let collection = collections.get(options);
    if (!collection) {
      const { name, requestId, properties, ...overrides } = read.fields(
        COLLECTION_PARSERS,
        options,
        options.element,
      );
      const common = { collection: name, requestId: requestId as string | undefined, properties };
      collection = {
        common,
        rules: rulesFor(trackerRules, overrides),
        order: new DocumentOrder(takesPosition),
      };
      collections.set(options, collection);
    }
    return collection;
  }

  function readItem(item: Item): ItemContent | undefined {
    const { collection, supplier } = listingOf(item);
    const supplied = supplier.contentOf(item.element);
    const own = supplied ? readContent(read, supplied, item.element) : undefined;
    const { common } = collection;
    return own && { ...common, ...own, properties: mergeProperties(common.properties, own.properties) };
  }

  return {
    add(element, options, supplier) {
      const collection = collectionFor(options);
      const listing: Listing = { rules: collection.rules, read: readItem, collection, supplier };
      const item = engine.add(element, listing);
      collection.order.add(item);
      return item;
    },
    refresh(item) {
      const { collection, supplier } = listingOf(item);
      if (item.isRead && (supplier.isSelective || !item.content())) collection.order.renumber();
      engine.refresh(item);
    },
    remove(item) {
      listingOf(item).collection.order.remove(item);
      engine.remove(item);
    },
  };
}
