import { lineageOf } from './boxes.js';
import { type Gauge, visibleAreaOf } from './gauge.js';
import { sum } from './geometry.js';
import { uncoveredShare } from './occlusion.js';
import type { Obstacle, Rules } from './types.js';

const HAVE_FUTURE_DATA = 3;

const isPainted = (box: Element): boolean =>
  box.checkVisibility?.({ checkOpacity: true, checkVisibilityCSS: true }) ??
  // Safari before 17.4
  (getComputedStyle(box).visibility === 'visible' &&
    lineageOf(box).every((element) => getComputedStyle(element).opacity !== '0'));

function isPlaying(box: Element): boolean {
  const video = box instanceof HTMLVideoElement ? box : box.querySelector('video');
  return !!video && !video.paused && video.readyState >= HAVE_FUTURE_DATA;
}

/** What keeps an item from being seen although enough of it is in the viewport. Observers report none of these. */
export function obstacleOf(element: Element, gauge: Gauge, rules: Rules): Obstacle | undefined {
  const painted = gauge.sightings.filter((entry) => isPainted(entry.target));
  if (sum(painted, visibleAreaOf) < gauge.neededArea) return 'hidden';
  if (rules.rule === 'mrc-video' && !gauge.boxes.some(isPlaying)) return 'not-playing';
  if (
    rules.occlusion &&
    sum(painted, (entry) => visibleAreaOf(entry) * uncoveredShare(element, entry)) < gauge.neededArea
  ) {
    return 'covered';
  }
  return undefined;
}
