import { defineElements } from './define.js';
import type { SeenAction } from './seen-action.js';
import type { SeenCollection } from './seen-collection.js';
import type { SeenItem } from './seen-item.js';
import type { SeenTracker } from './seen-tracker.js';

export type { SeenAction, SeenCollection, SeenItem, SeenTracker };

declare global {
  interface HTMLElementTagNameMap {
    'seen-tracker': SeenTracker;
    'seen-collection': SeenCollection;
    'seen-item': SeenItem;
    'seen-action': SeenAction;
  }
}

if (typeof IntersectionObserver !== 'undefined') defineElements();
