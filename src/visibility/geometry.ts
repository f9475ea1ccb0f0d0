import type { Rules, Size } from './types.js';

const MRC_LARGE_AREA = 242_500;
const MRC_LARGE_PERCENTAGE = 30;

/** Observers compare ratios in single precision, so an exact 50% could fall just short of 0.5. */
export const RATIO_TOLERANCE = 0.999;

/** Touching an edge counts as intersecting, so "any part" needs a threshold above zero. */
const SMALLEST_RATIO = 1e-6;

export const areaOf = ({ width, height }: Size): number => width * height;

export const sum = <T>(values: T[], measure: (value: T) => number): number =>
  values.reduce((total, value) => total + measure(value), 0);

/** The ratio at which an item of ordinary size qualifies. */
export const plainRatio = (percentage: number): number =>
  Math.max((percentage / 100) * RATIO_TOLERANCE, SMALLEST_RATIO);

function unionOf(rects: DOMRectReadOnly[]): Size {
  const span = (start: 'left' | 'top', end: 'right' | 'bottom'): number =>
    Math.max(...rects.map((rect) => rect[end])) - Math.min(...rects.map((rect) => rect[start]));
  return { width: span('left', 'right'), height: span('top', 'bottom') };
}

/**
 * For an item made of these non-empty boxes: the most of its area that the viewport could show, and how much of
 * it must be visible to qualify. Both are ratios of the item's own area, as an observer reports them.
 */
export function ratiosFor(
  rects: DOMRectReadOnly[],
  viewport: Size,
  { rule, percentageThreshold }: Rules,
): [showable: number, needed: number] {
  const capped = (size: Size): Size =>
    rule === 'none'
      ? { width: Math.min(size.width, viewport.width), height: Math.min(size.height, viewport.height) }
      : size;
  const area = sum(rects, areaOf);
  const whole = rects[1] ? unionOf(rects) : (rects[0] as Size);
  const fitted = capped(whole);
  // Boxes that lie far apart are bounded by the first term, and boxes that overlap by the second.
  const showable = Math.min(
    sum(rects, (rect) => areaOf(capped(rect))) / area,
    areaOf(fitted) / Math.min(area, areaOf(whole)),
  );
  const percentage = rule === 'mrc' && area >= MRC_LARGE_AREA ? MRC_LARGE_PERCENTAGE : percentageThreshold;
  // Layout rounding can clip up to a pixel on each axis from an item that is wholly in view.
  const allButOnePixel = 1 - 1 / fitted.width - 1 / fitted.height;
  return [showable, Math.max(Math.min(plainRatio(percentage), allButOnePixel) * showable, SMALLEST_RATIO)];
}

/** A frame can show no more than its own viewport. A cross-origin one is not told the top page's size. */
export function viewportFor({ rootBounds }: IntersectionObserverEntry): Size {
  const outer = rootBounds?.height ? rootBounds : screen;
  const inner = (self !== top && visualViewport) || outer;
  return { width: Math.min(outer.width, inner.width), height: Math.min(outer.height, inner.height) };
}
