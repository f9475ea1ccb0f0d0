import type { Durations } from './activity-clock.js';

export interface EngagementOptions {
  /** Measure the tracker's own page and route views, not only those started by hand. Default on. */
  autoViews?: boolean;
  /** Take activity from input, scrolling, page visibility and playing media. Default on. */
  autoActivity?: boolean;
  /** A first sign of activity within this time counts from the start of the view. Default 30000. */
  timeIn?: number;
  /** After this long without a sign, the visitor was inactive since the last one. Default 60000. */
  timeOut?: number;
  /** Milliseconds between pings; the last repeats, and an empty list turns pings off. */
  pingIntervals?: number[];
  /** How far each interval may randomly be off, as a share of it. Default 0.1. */
  pingDeviation?: number;
  /** A selector for the element that scrolls, where that is not the page. */
  scroller?: string;
}

export interface ViewCalls {
  /** With `persistent`, the visitor stays active until the next call of either signal. */
  signalUserActive(persistent?: boolean): void;
  signalUserInactive(): void;
  /** Logs the durations so far. */
  ping(): void;
  /** Attaches a fact to the view. It is held until the view starts, and ignored after it stops. */
  annotate(scope: string, name: string, value: string | number | boolean): void;
  /** Like `annotate`, where `value` is the key of an item imported into the collector. */
  connect(scope: string, name: string, value: string | number): void;
  /** `activeMs` includes the time since the last sign of activity, which a time-out may still take back. */
  getDurations(): Durations;
}

export interface EngagementView extends ViewCalls {
  /** Returns whether the key was added, which it only is before the view starts. */
  addCloudKey(key: string): boolean;
  /** Ends the tracker's current view and starts this one. A view starts once. */
  start(): EngagementView;
  /** Logs `view-end`. */
  stop(): void;
  isStopped(): boolean;
}

/** The `ViewCalls` go to the current view. */
export interface EngagementApi extends ViewCalls {
  createView(contentId?: string): EngagementView;
  /** Creates a view and starts it. */
  startView(contentId?: string): EngagementView;
  /** The view being measured, if there is one. */
  currentView(): EngagementView | undefined;
}
