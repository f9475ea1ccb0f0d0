import type { Browser } from '@playwright/test';
import type { Contender } from '../trackers.js';

export interface Bench {
  browser: Browser;
  contenders: Contender[];
  /** The bundle of `page/feed.ts`. */
  feedScript: string;
  /** Replaces each measure's own number of rounds. */
  rounds?: number;
  /** Where to write CPU profiles. */
  profileDir?: string;
}
