import type { Hub } from './hub.js';
import type { Items } from './items.js';
import { inSlices } from './slices.js';
import type { CollectionOptions, Content, Stop, TrackCollectionOptions } from './types.js';

export const MARKED_ITEMS = '[data-seen-id],[data-seen-insertion-id]';

const ITEM_ATTRIBUTES = ['id', 'insertion-id', 'position', 'properties'];
const COLLECTION_ATTRIBUTES = [
  'collection',
  'percentage-threshold',
  'time-threshold',
  'repeat',
  'rule',
  'occlusion',
  'dwell',
  'renders',
];

const seenAttribute = (element: Element, name: string): string | null =>
  element.getAttribute(`data-seen-${name}`);

/** A link on this site is named by its path, so that the id survives a change of host. */
function idFromLink(element: Element): string | undefined {
  const link = element.closest<HTMLAnchorElement>('a[href]') ?? element.querySelector('a[href]');
  return link ? (link.host === location.host ? '' : link.host) + link.pathname + link.search : undefined;
}

function collectionOptionsOf(container: Element): CollectionOptions {
  const options: Record<string, string | null> = { name: seenAttribute(container, 'collection') };
  for (const name of COLLECTION_ATTRIBUTES) {
    const value = seenAttribute(container, name);
    if (value !== null) options[name.replace('-t', 'T')] = value;
  }
  return { ...options, element: container };
}

/** Tracks the items under a root as they come, change and go. The work is in proportion to what changed. */
export function watchMarkup(
  hub: Hub,
  items: Items,
  root: ParentNode & Node,
  options: TrackCollectionOptions,
): Stop {
  const { idAttribute, content: provider } = options;
  const takesChildren = provider && !options.selector;
  const selector = options.selector ?? MARKED_ITEMS;
  const isCustom = provider || selector !== MARKED_ITEMS;
  const tracked = new Map<Element, [stop: Stop, signature: string, collection: CollectionOptions]>();
  const collections = new WeakMap<Element, CollectionOptions>();

  const isItem = (element: Element): boolean =>
    takesChildren ? element.parentNode === root : element !== root && element.matches(selector);

  const itemsIn = (parent: ParentNode): Iterable<Element> =>
    takesChildren ? (parent === root ? root.children : []) : parent.querySelectorAll(selector);

  function collectionOf(element: Element): CollectionOptions {
    const container = element.closest('[data-seen-collection]');
    // A name given in code outranks markup, except for a collection nested inside the root.
    if (!container || (options.name && container.contains(root))) return options;
    const collection = collections.get(container) ?? { ...options, ...collectionOptionsOf(container) };
    collections.set(container, collection);
    return collection;
  }

  function contentOf(element: Element): Content {
    const [id, insertionId, position, properties] = ITEM_ATTRIBUTES.map((name) =>
      seenAttribute(element, name),
    );
    const fromTheme = (): string | null | undefined =>
      idAttribute ? element.getAttribute(idAttribute) : idFromLink(element);
    return {
      contentId: id ?? (insertionId === null ? fromTheme() : id),
      insertionId,
      position,
      properties,
    } as Content;
  }

  /** Each element comes with whether it was moved, which changes its position even if nothing else changed. */
  function update(touched: Map<Element, boolean>): void {
    let indexes: Map<Element, number> | undefined;
    for (const [element, wasMoved] of touched) {
      const [stop, oldSignature, oldCollection] = tracked.get(element) ?? [];
      let content: Content | null | undefined;
      if (root.contains(element) && isItem(element)) {
        if (provider) {
          indexes ??= new Map([...itemsIn(root)].map((item, index) => [item, index]));
          content = hub.guard(provider)(element, indexes.get(element) as number);
        } else content = contentOf(element);
      }
      const collection = content ? collectionOf(element) : options;
      const parsed = content && items.readContent(content, element);
      const signature = JSON.stringify(parsed);
      if (!wasMoved && signature === oldSignature && collection === oldCollection) continue;
      stop?.();
      tracked.delete(element);
      if (parsed) tracked.set(element, [items.track(element, parsed, collection), signature, collection]);
    }
  }

  function onMutations(records: MutationRecord[]): void {
    const touched = new Map<Element, boolean>();
    const touchTree = (node: Node): void => {
      if (!(node instanceof Element)) return;
      if (tracked.has(node) || isItem(node)) touched.set(node, true);
      for (const item of itemsIn(node)) touched.set(item, true);
    };
    for (const { target, attributeName, addedNodes, removedNodes } of records) {
      removedNodes.forEach(touchTree);
      addedNodes.forEach(touchTree);
      if (attributeName?.startsWith('data-seen-')) {
        if (COLLECTION_ATTRIBUTES.includes(attributeName.slice(10))) collections.delete(target as Element);
        touchTree(target);
      }
      // An id that comes from a link or from data can change with anything inside the item.
      for (let node: Node | null = target; isCustom && node && node !== root; node = node.parentNode) {
        if (node instanceof Element && !touched.has(node) && (tracked.has(node) || isItem(node)))
          touched.set(node, false);
      }
    }
    // A selector that depends on ancestors no longer finds an item once it is removed.
    if (isCustom && records.some((record) => record.removedNodes[0])) {
      for (const element of tracked.keys()) if (!element.isConnected) touched.set(element, true);
    }
    update(touched);
  }

  const observer = new MutationObserver(hub.guard(onMutations));
  observer.observe(root, {
    subtree: true,
    childList: true,
    attributes: true,
    characterData: !!provider,
    attributeFilter: isCustom
      ? undefined
      : [...ITEM_ATTRIBUTES, ...COLLECTION_ATTRIBUTES].map((name) => `data-seen-${name}`),
  });
  const unscanned = [...itemsIn(root)];
  inSlices(
    unscanned,
    hub.guard((slice: Element[]) => update(new Map(slice.map((element) => [element, false])))),
    // The task that starts the tracker is long enough as it is.
    0,
  );

  const unlisten = hub.on('stop', stop);
  function stop(): void {
    unlisten();
    unscanned.length = 0;
    observer.disconnect();
    for (const [stopItem] of tracked.values()) stopItem();
    tracked.clear();
  }
  return stop;
}
