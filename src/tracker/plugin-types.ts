import type { DeliveryReport } from '../delivery/news.js';
import type { Problem } from '../host/problems.js';
import type { Stop } from '../host/signal.js';
import type { Rules } from '../input/rules.js';
import type { TrackerOptions } from '../input/types.js';
import type {
  Envelope,
  EventBody,
  EventFields,
  EventIds,
  ItemFields,
  Properties,
  SeenEvent,
} from '../protocol/events.js';
import type { Obstacle } from '../visibility/obstacles.js';
import type { View } from '../visitor/views.js';
import type { TrackerCalls, TrackerEvents } from './types.js';

export type { DeliveryReport, View };

/** No call throws or blocks. After `stop()`, calls do nothing. */
export interface Tracker extends TrackerCalls {
  /** Starts a plugin, once per name, and returns its API; `undefined` if it could not start. */
  use<Api>(plugin: Plugin<Api>): Api | undefined;
  /**
   * Resolves with a plugin's API once it is in use. The script tag's tracker loads the plugin if need
   * be, and gives an inert stand-in if it cannot.
   */
  plugin<Name extends string>(
    name: Name,
  ): Promise<Name extends keyof PluginApis ? PluginApis[Name] : unknown>;
}

export interface Plugin<Api = unknown> {
  name: string;
  /** Starts the plugin and returns its API. */
  setup(host: PluginHost): Api;
}

/** Each plugin adds its API here by name, which types `tracker.plugin(name)`. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface PluginApis {}

/** A tracked element, as the engine sees it now. */
export interface ItemState {
  element: Element;
  /** The elements whose boxes are measured: the item itself, or a box-less wrapper's children. */
  boxes: Element[];
  content: ItemFields;
  /** With any preset's thresholds filled in. */
  rules: Rules;
  /** Set once the identity has counted in this view. */
  impressionId?: string;
  /** When the present unbroken stretch began, on the `performance.now()` clock. */
  since?: number;
  /** With `cumulativeTime`, the length of the stretches before it. */
  earlierMs?: number;
  /** Why the clock is stopped although enough of the item is on screen. */
  obstacle?: Obstacle;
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

declare global {
  interface Window {
    seenkit?: Tracker;
    seenkitReady?: { push(...callbacks: ((tracker: Tracker) => void)[]): unknown };
    /** Options for the script tag. A plugin's options go under its name. */
    seenkitConfig?: TrackerOptions & { plugins?: string | string[]; scriptUrl?: string } & Properties;
  }
  interface GlobalEventHandlersEventMap {
    'seen-impression': CustomEvent<SeenEvent<'impression'>>;
  }
}
