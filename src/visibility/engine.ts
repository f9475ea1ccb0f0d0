import { createAlarm } from '../host/alarm.js';
import { monotonicNow } from '../host/clock.js';
import { isPageHidden } from '../host/dom.js';
import type { Boundary } from '../host/guard.js';
import { dueAt, type Exposure } from './dwell-clock.js';
import type { Gauge, Instruments } from './gauge.js';
import { createIdentities } from './identities.js';
import { endsWithImpression, type Identity, Item, isFinished, type Source } from './item.js';
import { judge } from './judge.js';
import { Observers } from './observers.js';
import { watchScreen } from './screen.js';
import { watchWrappers } from './wrappers.js';

/** How often what is on screen is checked for what observers do not report. */
const POLL_MS = 100;

export interface EngineHost {
  /** Whether time may count now, on a page that is visible. */
  isLive(): boolean;
  /** The items that one frame showed to have been seen for long enough. Each is then to be marked as counted. */
  onDue(items: Item[]): void;
  onExposure?(identity: Identity, exposure: Exposure): void;
  /** With `renders`, for each measurement of an item, wherever it is. */
  onRendered?(item: Item): void;
}

export interface Engine {
  items: ReadonlySet<Item>;
  add(element: Element, source: Source): Item;
  remove(item: Item): void;
  /** For an item whose content may have changed. */
  refresh(item: Item): void;
  identify(item: Item): Identity | undefined;
  markCounted(identity: Identity, impressionId: string): void;
  /** Judges everything again, after `isLive` changed. */
  review(): void;
  /** Forgets what was seen, for a new view. */
  restart(): void;
  stop(): void;
}

/** At its deadline if that is near, or else on a common tick, so that items which came in different frames share a task. */
function nextLookAt(identity: Identity, time: number): number {
  const deadline = dueAt(identity, identity.rules);
  if (deadline > time && deadline <= time + POLL_MS) return deadline;
  return (Math.floor(monotonicNow() / POLL_MS) + 1) * POLL_MS;
}

/** What left in the middle of a stretch or a visit may have been replaced by an element that is not yet read. */
const mayHaveHeir = ({ nodes, since, impressionId, rules }: Identity): boolean =>
  nodes.length === 0 && (since !== undefined || (!!impressionId && rules.repeat === 'reentry'));

/** Elements in, what has been seen out. */
export function createEngine(boundary: Boundary, host: EngineHost): Engine {
  const { guard, listen } = boundary;
  const items = new Set<Item>();
  /** When each identity is next to be looked at. */
  const appointments = new Map<Identity, number>();
  const alarm = createAlarm(guard(poll));
  const identities = createIdentities((identity) => appoint(identity, 0));
  /** Entries can predate the moment that the page became visible or the view began. */
  let liveSince = 0;

  const instruments: Instruments = {
    observers: new Observers<Gauge>(guard, (gauges, time) => onFrame(gauges as Set<Item>, time)),
    wrappers: watchWrappers<Gauge>(
      guard,
      (gauge) => items.has(gauge as Item),
      (gauge) => gauge.doubtBoxes(),
    ),
    screenOf: watchScreen(boundary, review),
  };

  function appoint(identity: Identity, time: number): void {
    appointments.set(identity, time);
    alarm.set(Math.max(time - monotonicNow(), 0));
  }

  function judgeAll(concerned: Iterable<Identity>, eventTime: number, isPoll: boolean): void {
    const isLive = !isPageHidden() && host.isLive();
    const round = { time: Math.max(eventTime, liveSince), isLive, isPoll, layers: new Map() };
    const seen: Item[] = [];
    for (const identity of concerned) {
      appointments.delete(identity);
      const { due, exposure } = judge(identity, round);
      if (exposure) host.onExposure?.(identity, exposure);
      if (due) seen.push(due);
      identities.prune(identity);
      const endsHere = due && endsWithImpression(identity.rules);
      if (isLive && !endsHere && identity.nodes.some((node) => node.needsPolling())) {
        appoint(identity, nextLookAt(identity, round.time));
      }
    }
    if (seen.length > 0) host.onDue(seen);
  }

  function onFrame(measured: Set<Item>, time: number): void {
    const concerned = new Set<Identity>();
    for (const item of measured) {
      if (!item.settle(time)) continue;
      if (item.rules.renders) host.onRendered?.(item);
      if (item.placement === 'away' && !item.identity) continue;
      const identity = identities.join(item);
      if (identity && !isFinished(identity)) concerned.add(identity);
      else item.stop();
    }
    if (concerned.size > 0) judgeAll(concerned, time, false);
  }

  /** Asks the browser to measure again where that is called for, and says whether it was. */
  function remeasure(identity: Identity, now: number): boolean {
    const isDue = now >= dueAt(identity, identity.rules);
    let hasAsked = false;
    for (const item of identity.nodes) {
      // A deadline only asks the browser to look again: the impression waits for its answer.
      if (item.placement === 'enough' && (isDue || item.rules.occlusion)) item.measure();
      else if (!item.poll(now)) continue;
      item.isCheckWanted = hasAsked = true;
    }
    return hasAsked;
  }

  function poll(): void {
    instruments.observers.drain();
    const now = monotonicNow();
    const waiting: Identity[] = [];
    for (const [identity, time] of appointments) {
      if (time <= now) waiting.push(identity);
      else alarm.set(time - now);
    }
    if (waiting.some(mayHaveHeir)) for (const item of items) if (item.isNewcomer) identities.join(item);
    for (const identity of waiting) appointments.delete(identity);
    // The others are judged when their measurements come.
    const unchanged = waiting.filter((identity) => !remeasure(identity, now));
    judgeAll(unchanged, now, true);
  }

  function review(): void {
    instruments.observers.drain();
    liveSince = monotonicNow();
    const isNear = (item: Item): boolean => !!item.sight || item.needsPolling();
    const onScreen = [...identities.all.values()].filter(
      ({ since, nodes }) => since !== undefined || nodes.some(isNear),
    );
    for (const { nodes } of onScreen) for (const item of nodes.filter(isNear)) item.measureAfresh();
    judgeAll(new Set([...onScreen, ...appointments.keys()]), liveSince, false);
  }

  function forget(): void {
    for (const item of items) {
      item.stop();
      item.identity = item.obstacle = undefined;
    }
    identities.all.clear();
    appointments.clear();
    alarm.clear();
  }

  listen(document, 'visibilitychange', review);

  return {
    items,
    add(element, source) {
      const item = new Item(element, source, instruments);
      items.add(item);
      item.measure();
      return item;
    },
    remove(item) {
      items.delete(item);
      item.stop();
      identities.leave(item);
    },
    refresh(item) {
      if (!item.isRead) return;
      item.forgetContent();
      item.measure();
    },
    identify: identities.join,
    markCounted(identity, impressionId) {
      identity.impressionId = impressionId;
      if (!isFinished(identity)) return;
      identity.since = undefined;
      // An item that has changed since it was read may be showing something else by now.
      for (const item of identity.nodes) if (identities.join(item) === identity) item.stop();
    },
    review,
    restart() {
      forget();
      liveSince = monotonicNow();
      for (const item of items) item.measure();
    },
    stop() {
      forget();
      items.clear();
      instruments.wrappers.stop();
    },
  };
}
