import { call } from '../host/dom.js';
import type { Boundary } from '../host/guard.js';
import { jsonCopy } from '../host/json.js';
import { impressionOf } from '../pipeline/index.js';
import type { Snapshot } from '../pipeline/types.js';
import type { SeenEvent, Trigger } from '../protocol/events.js';
import { identityOf } from '../protocol/identity.js';
import { deriveId } from '../protocol/ids.js';
import { createEngine, type Engine } from '../visibility/engine.js';
import type { Item } from '../visibility/item.js';
import type { Visitor } from '../visitor/visitor.js';
import { type PlacedItem, placedContentOf } from './collections.js';
import type { Impression } from './impressions.js';
import type { Logbook } from './logbook.js';

/** The link between the visibility engine and the log. */
export interface Measuring {
  engine: Engine;
  /** Counts an item that was acted on, if it has not counted yet, and gives the fields for the action. */
  countForAction(item: Item): Impression | undefined;
  /** The same for a click, whose handlers may have removed the element or reused it for other content. */
  countForClick(clicked: PlacedItem): Impression | undefined;
}

/** Few pages listen, so the impression is built only for one that looks. */
function announce(element: Element, snapshot: Snapshot, index: number): void {
  let detail: SeenEvent | undefined;
  const event = new CustomEvent('seen-impression', { bubbles: true, composed: true });
  Object.defineProperty(event, 'detail', { get: () => (detail ??= jsonCopy(impressionOf(snapshot, index))) });
  call(element, 'dispatchEvent', event);
}

export function startMeasuring(boundary: Boundary, visitor: Visitor, logbook: Logbook): Measuring {
  const { consent, views } = visitor;
  const isLive = (): boolean => views.state() !== 'ended' && consent.coversBehaviour();
  const engine = createEngine(boundary, {
    isLive,
    onDue: (items) => count(items, 'viewable'),
    onExposure: ({ counted }, exposure) => logbook.log({ type: 'exposure', ...counted, ...exposure }),
    onRendered: logRender,
  });

  function logRender(item: Item): void {
    const identity = item.rules.renders && isLive() ? engine.identify(item) : undefined;
    if (!identity || identity.isRendered) return;
    identity.isRendered = true;
    logbook.log({ type: 'render', ...placedContentOf(item) });
  }

  /** One snapshot for all that a frame brought: one look at consent and session, and one job for the worker. */
  function count(items: Item[], trigger: Trigger): void {
    items.forEach(logRender);
    const snapshot = logbook.openSnapshot(trigger);
    if (!snapshot) return;
    const elements: Element[] = [];
    for (const item of items) {
      const identity = engine.identify(item);
      if (!identity || identity.impressionId) continue;
      const { rule } = item.rules;
      identity.counted = placedContentOf(item);
      engine.markCounted(identity, deriveId(snapshot.id, elements.length));
      snapshot.contents.push(
        trigger === 'viewable' && rule !== 'none' ? { ...identity.counted, rule } : identity.counted,
      );
      elements.push(item.element);
    }
    logbook.logSnapshot(snapshot);
    elements.forEach((element, index) => void announce(element, snapshot, index));
  }

  function countForAction(item: Item): Impression | undefined {
    visitor.wake();
    if (!engine.identify(item)?.impressionId) count([item], 'action');
    const { counted, impressionId } = item.identity ?? {};
    return counted && { ...counted, impressionId };
  }

  function countForClick({ item, content }: PlacedItem): Impression | undefined {
    if (engine.items.has(item) && engine.identify(item)?.key === identityOf(content))
      return countForAction(item);
    const standIn = engine.add(item.element, { ...item.source, read: () => content });
    const impression = countForAction(standIn);
    engine.remove(standIn);
    return impression;
  }

  return { engine, countForAction, countForClick };
}
