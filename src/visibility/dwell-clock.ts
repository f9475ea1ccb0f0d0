import { createId } from '../protocol/ids.js';
import type { Rules } from './types.js';

/** One identity's progress in the current view. */
export interface DwellClock {
  /** When the present unbroken stretch began. */
  since?: number;
  /** The largest share in that stretch. */
  peak?: number;
  impressionId?: string;
}

export type Reading =
  /** `measuredAt` is when the browser last confirmed the geometry. A timer alone confirms nothing. */
  | { measuredAt: number; share: number }
  /** On screen without qualifying, or the page is hidden. */
  | 'paused'
  | 'departed';

export interface Exposure {
  impressionId: string;
  visibleMs: number;
  maxPercentage: number;
}

/** Moves a clock to `time`. Returns `counted` when an impression is due, or the exposure that just ended. */
export function advance(
  clock: DwellClock,
  reading: Reading,
  time: number,
  rules: Pick<Rules, 'timeThreshold' | 'repeat'>,
): 'counted' | Exposure | undefined {
  const { since, peak = 0, impressionId } = clock;
  if (typeof reading === 'object') {
    clock.since ??= time;
    clock.peak = Math.max(peak, reading.share);
    if (impressionId || reading.measuredAt - clock.since < rules.timeThreshold) return undefined;
    clock.impressionId = createId();
    return 'counted';
  }
  clock.since = clock.peak = undefined;
  if (reading === 'departed' && rules.repeat === 'reentry') clock.impressionId = undefined;
  if (!impressionId || since === undefined) return undefined;
  return {
    impressionId,
    visibleMs: Math.round(Math.max(time - since, 0)),
    maxPercentage: Math.round(peak * 100),
  };
}
