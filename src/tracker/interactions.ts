import type { SeenEvent } from '../protocol/events.js';
import { MAX_SNAPSHOT_ITEMS } from '../protocol/limits.js';
import type { Item } from '../visibility/engine.js';
import type { ItemContent } from '../visibility/types.js';
import type { Click } from './clicks.js';
import { ACTION_PARSERS, type ActionInput, actionTypeOf } from './content.js';
import type { Hub } from './hub.js';
import type { Items } from './items.js';
import type { Logbook } from './logbook.js';
import { kebabCase, type Reader, text } from './parsers.js';
import type { Tracker } from './types.js';

/** How many of the view's impressions an action from code can be matched with. */
const REMEMBERED_IMPRESSIONS = 1000;

type Calls = Pick<Tracker, 'onImpression' | 'onCollectionUpdated' | 'onCollectionHidden' | 'onAction'>;

/** Impressions and actions that the page reports itself, and the clicks that become actions. */
export function createInteractions(
  hub: Hub,
  { log, logSnapshot, delivery, consent }: Logbook,
  { engine, readContent }: Items,
  read: Reader,
  cleanUrl: (url: string) => string | undefined,
): Calls & { onClick(click: Click): void } {
  const snapshots = new Map<string, ItemContent[]>();
  let impressions: (ItemContent & { impressionId: string })[] = [];

  hub.on('event', (event: SeenEvent) => {
    if (event.type !== 'impression') return;
    const { id, collection, contentId, insertionId, position } = event;
    if (
      impressions.push({ impressionId: id, collection, contentId, insertionId, position }) >
      REMEMBERED_IMPRESSIONS
    ) {
      impressions.shift();
    }
  });
  hub.on('view-end', () => {
    delivery.expandSnapshots();
    impressions = [];
    snapshots.clear();
  });

  function requireName(name: unknown, element?: Element): string | undefined {
    // The reader passes over a missing value, so a list stands in for one, to be refused.
    return read({ name: text }, { name: name || name === 0 ? name : [] }, element).name;
  }

  /** The fields of the impression that an action from code belongs to. */
  function attribute(details: ActionInput): ItemContent | undefined {
    if (!details.contentId && !details.insertionId && !details.impressionId) return undefined;
    const matches = (candidate: ActionInput): boolean =>
      (['collection', 'contentId', 'insertionId', 'impressionId'] as const).every(
        (field) => !details[field] || details[field] === candidate[field],
      );
    const shown = [...engine.tracked].find(({ content, gauge }) => gauge?.sightings[0] && matches(content));
    delivery.expandSnapshots();
    return impressions.findLast(matches) ?? (shown && fieldsOf(shown));
  }

  const fieldsOf = (item: Item): ItemContent | undefined =>
    consent.coversBehaviour() ? engine.countForAction(item) : undefined;

  const logAction = (name: string, { type, targetUrl, ...fields }: ActionInput): string | undefined =>
    log({
      ...fields,
      type: 'action',
      name,
      actionType: type ?? actionTypeOf(name),
      targetUrl: targetUrl && cleanUrl(targetUrl),
    })?.id;

  return {
    onImpression(source) {
      const content = readContent(source);
      return content && log({ ...content, type: 'impression', trigger: 'manual' })?.id;
    },
    onCollectionUpdated(key, sources) {
      const collection = requireName(key);
      if (!Array.isArray(sources) || sources.length > MAX_SNAPSHOT_ITEMS) {
        hub.report({
          code: 'input',
          message: `contents must be a list of at most ${MAX_SNAPSHOT_ITEMS} items`,
        });
      } else if (collection) {
        const contents = Array.from(sources, (source) => readContent(source)).flatMap((content) =>
          content ? { ...content, collection } : [],
        );
        const previous = snapshots.get(collection) ?? [];
        snapshots.set(collection, contents);
        logSnapshot(contents, previous);
      }
    },
    onCollectionHidden: (key) => void snapshots.delete(requireName(key) as string),
    onAction(rawName, source) {
      const name = requireName(rawName);
      const details = read(ACTION_PARSERS, source);
      return name && logAction(name, { ...attribute(details), ...details });
    },
    onClick({ name: typedName, control, item, href }) {
      const name = requireName(typedName, control) ?? (item && href ? 'navigate' : undefined);
      if (!name) return;
      // `Add to cart` and `ADD_TO_CART` are one action, and a custom name stays as it was typed.
      const spelling = actionTypeOf(name) === 'custom' ? name : kebabCase(name);
      logAction(spelling, { ...(item && fieldsOf(item)), targetUrl: href });
    },
  };
}
