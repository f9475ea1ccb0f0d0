import type { ItemFields, Properties, Rule } from '../protocol/events.js';

/** What counts as seen, with any preset's thresholds filled in. */
export interface Rules {
  percentageThreshold: number;
  timeThreshold: number;
  repeat: 'view' | 'reentry';
  rule: Rule | 'none';
  occlusion: boolean;
  dwell: boolean;
  renders: boolean;
}

export type ItemContent = ItemFields & { properties?: Properties };

export type Obstacle = 'hidden' | 'covered' | 'not-playing';

export type Guard = <Args extends unknown[], Result>(
  run: (...args: Args) => Result,
) => (...args: Args) => Result | undefined;

export interface Size {
  width: number;
  height: number;
}
