import { createAlarm } from '../protocol/alarm.js';
import type { Trigger } from '../protocol/events.js';
import { identityOf } from '../protocol/identity.js';
import { createId } from '../protocol/ids.js';
import type { DocumentOrder } from './document-order.js';
import { advance, type DwellClock, type Exposure } from './dwell-clock.js';
import { Gauge } from './gauge.js';
import { createObservers } from './observers.js';
import { obstacleOf } from './obstacles.js';
import type { Guard, ItemContent, Obstacle, Rules } from './types.js';

/** How often on-screen candidates are checked for what observers do not report. */
const POLL_MS = 100;

/** All the elements that show one piece of content. It outlives them for as long as the view remembers it. */
interface Identity extends DwellClock {
  key: string;
  nodes: Item[];
  /** Of the node last seen, so that an exposure can be logged after that node is gone. */
  content: ItemContent;
  rules: Rules;
  rendered?: boolean;
}

export interface Item {
  element: Element;
  content: ItemContent;
  rules: Rules;
  order: DocumentOrder;
  identity?: Identity;
  gauge?: Gauge;
  obstacle?: Obstacle;
}

export interface EngineHost {
  guard: Guard;
  /** False while the page is hidden, no view is open, or consent forbids measuring. */
  isLive(): boolean;
  onImpression(item: Item, content: ItemContent, impressionId: string, trigger: Trigger): void;
  onExposure(content: ItemContent, exposure: Exposure): void;
  onRender(content: ItemContent): void;
}

export interface Engine {
  tracked: ReadonlySet<Item>;
  add(item: Item): void;
  remove(item: Item): void;
  /** Counts an item that was acted on, if it has not counted yet, and gives the fields for the action. */
  countForAction(item: Item): ItemContent & { impressionId: string };
  /** Judges everything again, after `isLive` or the viewport changed. */
  review(): void;
  /** Forgets what was seen, for a new view. */
  restart(): void;
  stop(): void;
}

const placed = ({ content, order, element }: Item): ItemContent => ({
  ...content,
  position: content.position ?? order.positionOf(element),
});

/** Elements in, "these identities have been seen" out. */
export function createEngine(host: EngineHost): Engine {
  const tracked = new Set<Item>();
  const identities = new Map<string, Identity>();
  const polled = new Set<Identity>();
  const observers = createObservers(host.guard);
  const alarm = createAlarm(host.guard(poll));
  /** Entries can predate the moment that the page became visible or the view began. */
  let liveSince = 0;

  const wrapperOwners = new WeakMap<Node, Set<Item>>();
  const wrapperChanges = new MutationObserver(
    host.guard((records: MutationRecord[]) => {
      for (const { target } of records)
        for (const item of wrapperOwners.get(target) ?? []) item.gauge?.forgetBoxes();
    }),
  );

  function watchWrapper(item: Item, wrapper: Element): void {
    for (const parent of [wrapper, wrapper.shadowRoot ?? wrapper]) {
      const owners = [...(wrapperOwners.get(parent) ?? [])].filter((owner) => owner.gauge);
      wrapperOwners.set(parent, new Set([...owners, item]));
      wrapperChanges.observe(parent, { childList: true });
    }
  }

  function release(item: Item): void {
    item.gauge?.stop();
    item.gauge = item.obstacle = undefined;
  }

  const isFinished = ({ impressionId, rules }: Identity): boolean =>
    !!impressionId && rules.repeat === 'view' && !rules.dwell;

  function attach(item: Item): void {
    const { element, content, rules } = item;
    const key = identityOf(content);
    const identity = identities.get(key) ?? { key, nodes: [], content, rules };
    identities.set(key, identity);
    identity.nodes.push(item);
    identity.rules = rules;
    item.identity = identity;
    if (isFinished(identity)) return;
    item.gauge = new Gauge(
      element,
      rules,
      observers,
      (wrapper) => watchWrapper(item, wrapper),
      (time) => judge(identity, time),
    );
  }

  function logRender(identity: Identity, item: Item): void {
    if (!item.rules.renders || identity.rendered) return;
    identity.rendered = true;
    host.onRender(placed(item));
  }

  function logImpression(identity: Identity, item: Item, trigger: Trigger): void {
    identity.content = placed(item);
    if (isFinished(identity)) {
      identity.nodes.forEach(release);
      identity.since = undefined;
      polled.delete(identity);
    }
    const impressionId = identity.impressionId as string;
    logRender(identity, item);
    host.onImpression(item, identity.content, impressionId, trigger);
  }

  function judge(identity: Identity, eventTime: number): void {
    const live = host.isLive();
    const time = Math.max(eventTime, liveSince);
    let seen: Item | undefined;
    let isOnScreen = false;
    let isUnmeasured = false;
    polled.delete(identity);
    for (const item of identity.nodes) {
      const { gauge } = item;
      if (!gauge) continue;
      const { placement } = gauge;
      const isCandidate = live && placement === 'enough';
      item.obstacle = isCandidate ? obstacleOf(item.element, gauge, item.rules) : undefined;
      if (isCandidate && !item.obstacle) seen ??= item;
      if (isCandidate || (live && (placement === 'partial' || placement === 'empty'))) polled.add(identity);
      isUnmeasured ||= placement === 'unmeasured';
      isOnScreen ||= placement !== 'away' && item.obstacle !== 'hidden';
      if (live && placement !== 'unmeasured') logRender(identity, item);
    }
    // A node that replaces another keeps the clock running until it has been measured.
    if (seen || !isUnmeasured || !live) {
      const outcome = advance(
        identity,
        seen?.gauge ?? (isOnScreen ? 'paused' : 'departed'),
        time,
        identity.rules,
      );
      if (outcome === 'counted') logImpression(identity, seen as Item, 'viewable');
      else if (outcome && identity.rules.dwell) host.onExposure(identity.content, outcome);
    }
    if (!identity.nodes[0] && !identity.impressionId && !identity.rendered) identities.delete(identity.key);
    if (polled.has(identity)) {
      const wait = dueAt(identity) - performance.now();
      alarm.set(wait > 0 && wait < POLL_MS ? wait : POLL_MS);
    }
  }

  const dueAt = ({ since = Infinity, impressionId, rules }: Identity): number =>
    impressionId ? Infinity : since + rules.timeThreshold;

  function poll(): void {
    observers.drain();
    const now = performance.now();
    for (const identity of [...polled]) {
      let isRemeasuring = false;
      for (const { gauge, rules } of identity.nodes) {
        // A deadline only asks the browser to look again: the impression waits for its answer.
        if (gauge?.placement === 'enough' && (rules.occlusion || now >= dueAt(identity))) {
          gauge.remeasure();
          isRemeasuring = true;
        } else gauge?.poll(now);
      }
      if (!isRemeasuring) judge(identity, now);
    }
  }

  function forget(): void {
    tracked.forEach(release);
    identities.clear();
    polled.clear();
    alarm.clear();
    wrapperChanges.disconnect();
  }

  return {
    tracked,
    add(item) {
      tracked.add(item);
      item.order.add(item.element);
      attach(item);
    },
    remove(item) {
      if (!tracked.delete(item)) return;
      const identity = item.identity as Identity;
      item.order.remove(item.element);
      identity.nodes = identity.nodes.filter((node) => node !== item);
      release(item);
      // Judged in a task of its own, so that a replacement added in this one takes over the clock.
      polled.add(identity);
      alarm.set(0);
    },
    countForAction(item) {
      const identity = item.identity as Identity;
      const isNew = !identity.impressionId;
      const impressionId = identity.impressionId ?? createId();
      identity.impressionId = impressionId;
      if (isNew) logImpression(identity, item, 'action');
      return { ...identity.content, impressionId };
    },
    review() {
      observers.drain();
      liveSince = performance.now();
      for (const identity of [...identities.values()]) {
        for (const { gauge } of identity.nodes) if (gauge?.sightings[0]) gauge.remeasure();
        judge(identity, liveSince);
      }
    },
    restart() {
      forget();
      liveSince = performance.now();
      tracked.forEach(attach);
    },
    stop() {
      forget();
      tracked.clear();
    },
  };
}
