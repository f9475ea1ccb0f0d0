import type { Stop, Tracker } from './types.js';

const nothing = (): undefined => undefined;
const nothingToStop = (): Stop => nothing;

/** The tracker for server rendering, where there is nothing to see. */
export const createInertTracker = (): Tracker => ({
  onImpression: nothing,
  onCollectionVisible: nothing,
  onCollectionUpdated: nothing,
  onCollectionHidden: nothing,
  trackCollection: nothingToStop,
  trackItem: nothingToStop,
  onAction: nothing,
  startSession: nothing,
  endSession: nothing,
  startView: nothing,
  setConsent: nothing,
  getConsent: nothing,
  setHeaders: nothing,
  setProperties: nothing,
  flush: async () => ({ sent: 0, remaining: 0 }),
  pauseFlushing: nothing,
  resumeFlushing: nothing,
  on: nothingToStop,
  use: nothing,
  plugin: () => new Promise(nothing),
  stop: nothing,
});
