import { createContext } from '@lit/context';
import type { CollectionOptions, Tracker } from '../tracker/types.js';

/** What an element inherits from those above it. */
export interface Scope {
  tracker?: Tracker;
  collection?: CollectionOptions;
}

/** A string key, so that two copies of the library on one page understand each other. */
export const scopeContext = createContext<Scope>('seenkit');
