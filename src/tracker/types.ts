import type { ActionType } from '../protocol/action-types.js';
import type { CartLine, Properties, Rule, SeenEvent } from '../protocol/events.js';
import type { Plugin, PluginApis } from './plugin-types.js';

export type Consent = 'full' | 'performance' | 'off' | 'pending';

/** What counts as seen. A collection can override each of these. */
export interface VisibilityOptions {
  /** 0 to 100. Default 50. */
  percentageThreshold?: number;
  /** Unbroken milliseconds at or above the percentage. Default 1000. */
  timeThreshold?: number;
  /** `view` (default): once a view. `reentry`: again after each departure. */
  repeat?: 'view' | 'reentry';
  /** A preset that replaces both thresholds. */
  rule?: Rule | 'none';
  /** Also require that nothing opaque covers the item. */
  occlusion?: boolean;
  /** Also log `exposure` events. */
  dwell?: boolean;
  /** Also log `render` events. */
  renders?: boolean;
}

export interface TrackerOptions extends VisibilityOptions {
  /** Where batches go. Without it, listeners still get events. */
  endpoint?: string;
  /** A public, write-only key. */
  apiKey?: string;
  appName?: string;
  appVersion?: string;
  /** Tracks every element of the page that matches, and all `data-seen-*` markup. */
  selector?: string;
  /** The attribute that holds a selected item's id. Without it, the item's first link gives the id. */
  idAttribute?: string;
  /** The level until the visitor has chosen one. Default `full`. */
  consent?: Consent;
  /** Start at `off` if the browser sends Global Privacy Control and no choice is stored. */
  globalPrivacyControl?: boolean;
  /** Allow `error` events under `performance` consent. */
  anonymousErrors?: boolean;
  /** Off: no visitor id is stored or reused. Default on. */
  userTracking?: boolean;
  /** Query parameters whose values stay in logged URLs. */
  queryAllowList?: string[];
  /** Idle milliseconds after which a new session starts. Default 30 minutes. */
  sessionTimeout?: number;
  /** The longest wait before a queued event is sent. Default 2000. */
  flushInterval?: number;
  /** Default 10000. */
  requestTimeout?: number;
  /** Default 10,000. */
  maxQueueEvents?: number;
  /** Default 5,000,000. */
  maxQueueBytes?: number;
  /** Milliseconds. Default 7 days. */
  maxQueueAge?: number;
  /** Which events a full queue gives up. Actions go last either way. Default `drop-oldest`. */
  overflow?: 'drop-oldest' | 'drop-newest';
  /** Failed sends, in one page load, after which an event is dropped. Default: no limit. */
  maxAttempts?: number;
  headers?: Record<string, string>;
  /** Off: run the pipeline on the page thread. Default on. */
  worker?: boolean;
  /** A same-origin copy of `seenkit-worker.js`, as a string, a URL or a `TrustedScriptURL`. */
  workerUrl?: string | { toString(): string };
  /** Send nothing. */
  localMode?: boolean;
  /** Explain on the console. */
  debug?: boolean;
}

/** One item. It needs a `contentId` or an `insertionId`. */
export interface Content {
  contentId?: string | number;
  insertionId?: string | number;
  collection?: string;
  /** Zero-based. */
  position?: number;
  properties?: Properties;
}

export interface ActionDetails extends Content {
  /** Defaults to the action's name if that is a known type, else `custom`. */
  type?: ActionType;
  impressionId?: string;
  targetUrl?: string;
  cart?: CartLine[];
}

export interface CollectionOptions extends VisibilityOptions {
  name?: string;
  /** The collection's own element, to be named in a warning about these options. */
  element?: Element;
}

export interface TrackCollectionOptions extends CollectionOptions {
  /** Which descendants are items. Default: `data-seen-id` markup, or with `content` the container's children. */
  selector?: string;
  idAttribute?: string;
  /** The data behind an item. It is asked again whenever the item's markup changes. */
  content?: (element: Element, index: number) => Content | null | undefined;
}

export interface FlushResult {
  /** Events that the endpoint acknowledged during this flush. */
  sent: number;
  /** Events still waiting. */
  remaining: number;
}

export interface Problem {
  /** `input`: a bad call, option or attribute. `auth`: a 401 or 403. `fault`: caught code that threw. */
  code: 'input' | 'auth' | 'delivery' | 'worker' | 'fault';
  message: string;
  element?: Element;
  /** The HTTP status, for `auth` and `delivery`. */
  status?: number;
}

export interface TrackerEvents {
  event: SeenEvent;
  problem: Problem;
}

export type Stop = () => void;

/** No call throws or blocks. After `stop()`, calls do nothing. */
export interface Tracker {
  /** Logs one impression and returns its id. */
  onImpression(content: Content): string | undefined;
  /** Takes all that is visible now, and logs what the last call for this key did not hold. */
  onCollectionVisible(key: string, contents: readonly Content[]): void;
  /** The same as `onCollectionVisible`. */
  onCollectionUpdated(key: string, contents: readonly Content[]): void;
  onCollectionHidden(key: string): void;
  /** Measures a container's items, present and future. */
  trackCollection(container: Element | Document | ShadowRoot, options?: TrackCollectionOptions): Stop;
  /** Measures one element. Items given the same `collection` object are numbered together. */
  trackItem(element: Element, content: Content, collection?: CollectionOptions): Stop;
  /** Logs an action and returns its id. */
  onAction(name: string, details?: ActionDetails): string | undefined;
  startSession(userId?: string | number): void;
  endSession(): void;
  startView(contentId?: string): void;
  setConsent(level: Consent): void;
  getConsent(): Consent | undefined;
  /** Replaces the extra request headers, and resumes sending after a 401 or 403. */
  setHeaders(headers: Record<string, string> | null): void;
  /** Replaces the properties that every later event carries. */
  setProperties(properties: Properties | null): void;
  flush(): Promise<FlushResult>;
  pauseFlushing(): void;
  resumeFlushing(): void;
  on<Name extends keyof TrackerEvents>(name: Name, listener: (value: TrackerEvents[Name]) => void): Stop;
  /** Starts a plugin, once per name, and returns its API; `undefined` if it could not start. */
  use<Api>(plugin: Plugin<Api>): Api | undefined;
  /** Resolves with a plugin's API once it is in use. The script tag's tracker loads the plugin if need be. */
  plugin<Name extends string>(
    name: Name,
  ): Promise<Name extends keyof PluginApis ? PluginApis[Name] : unknown>;
  stop(): void;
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
