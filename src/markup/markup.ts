import { call, findAll, get, isElement, matches } from '../host/dom.js';
import type { Reporter } from '../host/hub.js';
import { inSlices } from '../host/slices.js';
import type { CollectionOptions, Content, TrackCollectionOptions } from '../input/types.js';
import {
  COLLECTION_ATTRIBUTES,
  collectionOptionsOf,
  ITEM_ATTRIBUTES,
  MARKED_COLLECTIONS,
  MARKED_ITEMS,
} from './attributes.js';
import { createContentFinder } from './contents.js';

/** How the content of an item is found, once that matters. */
export interface Supplier {
  /** `undefined` for an element that is to be skipped. */
  contentOf(element: Element): Content | null | undefined;
  /** Skipping is usual, so the items before one must be asked about before it can be numbered. */
  isSelective?: boolean;
}

/** Whatever measures the items that are found. */
export interface Registry<Handle> {
  add(element: Element, collection: CollectionOptions, supplier: Supplier): Handle;
  refresh(handle: Handle): void;
  remove(handle: Handle): void;
}

export interface MarkupWatcher {
  root: ParentNode;
  /** Takes in the changes of this very task. */
  catchUp(): void;
  stop(): void;
}

/** Tracks the items under a root as they come, change and go. The work is in proportion to what changed. */
export function watchMarkup<Handle>(
  reporter: Reporter,
  registry: Registry<Handle>,
  root: ParentNode,
  options: TrackCollectionOptions & { queryAllowList?: string[] },
): MarkupWatcher {
  const { content: provider, selector = MARKED_ITEMS } = options;
  const takesChildren = !!provider && !options.selector;
  /** Whether being an item, or an item's id, can depend on anything but `data-seen-*` attributes. */
  const isCustom = !!provider || selector !== MARKED_ITEMS;
  const finder = createContentFinder(reporter, selector, options.idAttribute, options.queryAllowList);
  const tracked = new Map<Element, Handle>();
  const collections = new WeakMap<Element, CollectionOptions>();
  let indexes: Map<Element, number> | undefined;
  let isStopped = false;

  const allItems = (): Element[] => (takesChildren ? [...get(root, 'children')] : findAll(root, selector));

  const isItem = (element: Element): boolean =>
    takesChildren
      ? get(element, 'parentNode') === root
      : element !== root && matches(element, selector) && call(root, 'contains', element);

  function askProvider(element: Element): Content | null | undefined {
    indexes ??= new Map(allItems().map((item, index) => [item, index]));
    return provider?.(element, indexes.get(element) as number);
  }

  const supplier: Supplier = provider
    ? { contentOf: reporter.guard(askProvider), isSelective: true }
    : { contentOf: finder.contentOf };

  function collectionOf(element: Element): CollectionOptions {
    const container = call(element, 'closest', MARKED_COLLECTIONS);
    // A name given in code outranks markup, except for a collection nested inside the root.
    if (!container || (options.name && call(container, 'contains', root))) return options;
    if (!collections.has(container))
      collections.set(container, { ...options, ...collectionOptionsOf(container) });
    return collections.get(container) as CollectionOptions;
  }

  /** For an element that came, went or moved. */
  function place(element: Element): void {
    const handle = tracked.get(element);
    if (handle) registry.remove(handle);
    if (isCustom) finder.forget(element);
    if (isItem(element)) tracked.set(element, registry.add(element, collectionOf(element), supplier));
    else tracked.delete(element);
  }

  /** For an element that stayed where it was, and changed. */
  function reconsider(element: Element): void {
    const handle = tracked.get(element);
    if (!!handle !== isItem(element)) place(element);
    else if (handle) {
      finder.forget(element);
      registry.refresh(handle);
    }
  }

  function onMutations(records: MutationRecord[]): void {
    const moved = new Set<Element>();
    const changed = new Set<Element>();
    const noteTree = (node: Node, inner: string): void => {
      if (!isElement(node)) return;
      moved.add(node);
      if (takesChildren || !get(node, 'firstElementChild')) return;
      for (const element of findAll(node, inner)) moved.add(element);
    };
    const noteAncestors = (first: Element | null): void => {
      for (let node = first; node && node !== root && !changed.has(node); node = get(node, 'parentElement'))
        changed.add(node);
    };
    for (const { target, attributeName, addedNodes, removedNodes } of records) {
      // A selector that depends on ancestors no longer finds an item once it is removed.
      removedNodes.forEach((node) => void noteTree(node, isCustom ? '*' : selector));
      addedNodes.forEach((node) => void noteTree(node, selector));
      if (COLLECTION_ATTRIBUTES.includes(attributeName as string)) {
        collections.delete(target as Element);
        if (takesChildren && target === root) for (const child of allItems()) moved.add(child);
        noteTree(target, selector);
      } else if (attributeName) changed.add(target as Element);
      // A link around a card names it too.
      if (attributeName === 'href')
        for (const card of findAll(target as Element, selector)) changed.add(card);
      // An id that comes from a link or from data can change with anything inside the item.
      if (isCustom)
        noteAncestors(attributeName || !isElement(target) ? get(target, 'parentElement') : target);
    }
    if (records.length > 0) indexes = undefined;
    for (const element of moved) place(element);
    for (const element of changed) if (!moved.has(element)) reconsider(element);
  }

  const observer = new MutationObserver(reporter.guard(onMutations));
  observer.observe(root, {
    subtree: true,
    childList: true,
    attributes: true,
    characterData: !!provider,
    attributeFilter: isCustom ? undefined : [...ITEM_ATTRIBUTES, ...COLLECTION_ATTRIBUTES],
  });
  inSlices(
    allItems(),
    reporter.guard((element: Element) => {
      if (!isStopped && !tracked.has(element)) place(element);
    }),
  );

  return {
    root,
    catchUp: () => onMutations(observer.takeRecords()),
    stop() {
      isStopped = true;
      observer.disconnect();
      for (const handle of tracked.values()) registry.remove(handle);
      tracked.clear();
    },
  };
}
