import type { Envelope, EventBody, EventFields, EventIds, ItemFields } from '../protocol/events.js';
import type { Problem, Stop, Tracker, TrackerEvents, TrackerOptions, VisibilityOptions } from './types.js';

export interface Plugin<Api = unknown> {
  name: string;
  /** Starts the plugin and returns its API. */
  setup(host: PluginHost): Api;
}

/** Each plugin adds its API here by name, which types `tracker.plugin(name)`. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface PluginApis {}

export interface View {
  id: string;
  /** Already cleaned. */
  url?: string;
  contentId?: string;
  /** On the `performance.now()` clock. */
  startedAt: number;
  /** `consent`: the page is the same, but the consent level changed. */
  cause: 'load' | 'restore' | 'route' | 'manual' | 'consent';
}

/** A tracked element, as the engine sees it now. */
export interface ItemState {
  element: Element;
  /** The elements whose boxes are measured: the item itself, or a box-less wrapper's children. */
  boxes: Element[];
  content: ItemFields;
  /** With any preset's thresholds filled in. */
  rules: Required<VisibilityOptions>;
  /** Set once the identity has counted in this view. */
  impressionId?: string;
  /** When the present unbroken stretch began, on the `performance.now()` clock. */
  since?: number;
  /** Why the clock is stopped although enough of the item is on screen. */
  obstacle?: 'hidden' | 'covered' | 'not-playing';
}

export interface DeliveryReport {
  thread: 'worker' | 'page';
  /** Events in the queue. */
  queued: number;
  /** The request that just ended, if one did. `status` is 0 if there was no reply. */
  request?: { events: number; bytes: number; status: number; prepareMs: number; durationMs: number };
}

export interface PluginEvents extends TrackerEvents {
  /** The view is about to be replaced, or the page is being left. Events logged now still belong to it. */
  'view-end': View;
  view: View;
  /** The page was hidden or is being left. Events logged now go out with the exit request. */
  hide: undefined;
  /** The consent level changed; `tracker.getConsent()` has the new one. */
  consent: undefined;
  delivery: DeliveryReport;
  /** The tracker is stopping: undo every patch. Events logged now are still sent. */
  stop: undefined;
}

export interface PluginHost {
  tracker: Tracker;
  /** With defaults applied and `endpoint` made absolute. */
  options: Readonly<TrackerOptions>;
  /**
   * Logs an event if consent allows, and returns its id. Envelope fields that the body sets, such as `id` or
   * `viewId`, are kept, and a body with a `sessionId` gets none of the present ids.
   * Only `properties` is checked: the rest must be plain JSON.
   */
  log(body: EventBody & Partial<Envelope>): string | undefined;
  ids(): EventIds;
  view(): View;
  /** Ends the current view and starts another. */
  startView(fields: Pick<EventFields['view'], 'contentId' | 'cloudKeys'>): void;
  items(): ItemState[];
  /** The latest 100 problems, including those from before the plugin started. */
  problems: readonly Problem[];
  report(problem: Problem): void;
  /** Listeners are guarded. */
  on<Name extends keyof PluginEvents>(name: Name, listener: (value: PluginEvents[Name]) => void): Stop;
  /** A guarded, passive, capturing DOM listener that is removed when the tracker stops. */
  listen<E extends Event>(target: EventTarget, type: string, listener: (event: E) => void): void;
  /** Wraps a function so that what it throws becomes a `problem`, and so that it does nothing after `stop()`. */
  guard<Args extends unknown[], Result>(
    run: (...args: Args) => Result,
  ): (...args: Args) => Result | undefined;
  /** Resolves a URL and strips credentials, non-route fragments and query values that are not allowed. */
  cleanUrl(url: string): string | undefined;
}
