import { createInertTracker } from './inert.js';
import { startTracker } from './tracker.js';
import type { Tracker, TrackerOptions } from './types.js';

export type { ActionType } from '../protocol/action-types.js';
export type { Batch, CartLine, SeenEvent } from '../protocol/events.js';
export type { Plugin, PluginHost } from './plugin-types.js';
export type {
  ActionDetails,
  CollectionOptions,
  Consent,
  Content,
  FlushResult,
  Problem,
  TrackCollectionOptions,
  Tracker,
  TrackerOptions,
} from './types.js';

/** Starts a tracker. On a server, or in a test DOM with no IntersectionObserver, it does nothing. */
export const createTracker = (options?: TrackerOptions): Tracker =>
  typeof IntersectionObserver === 'undefined' ? createInertTracker() : startTracker(options);
