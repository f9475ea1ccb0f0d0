import { boxesOf } from './boxes.js';
import { areaOf, plainRatio, ratiosFor, sum, viewportFor } from './geometry.js';
import type { Observers, Watcher } from './observers.js';
import type { Rules } from './types.js';

/** How long an item may rest partly in view before it is watched closely. */
const LINGER_MS = 250;

/**
 * `empty`: on screen with no area. `partial`: on screen, short of the threshold. `resting`: the same, and
 * watched closely.
 */
type Placement = 'unmeasured' | 'away' | 'empty' | 'partial' | 'resting' | 'enough';

export const visibleAreaOf = (entry: IntersectionObserverEntry): number =>
  entry.intersectionRatio * areaOf(entry.boundingClientRect);

/**
 * Follows how much of one element is in the viewport.
 *
 * It uses no ResizeObserver, because observing a host's element can raise "ResizeObserver loop" errors on the
 * host's window. Instead, an empty item is polled, and one that rests partly in view gets thresholds so fine that
 * any change of size crosses one.
 */
export class Gauge implements Watcher {
  boxes: Element[];
  placement: Placement = 'unmeasured';
  /** The latest entry of each box that is on screen. */
  sightings: IntersectionObserverEntry[] = [];
  measuredAt = 0;
  neededArea = 0;
  /** From 0 to 1. */
  share = 0;

  private latest: (IntersectionObserverEntry | undefined)[] = [];
  private releases: (() => void)[] = [];
  private ratio: number;
  private fineRange = 0;
  private boxesKnown = false;
  private lingering = false;

  constructor(
    private readonly element: Element,
    private readonly rules: Rules,
    private readonly observers: Observers,
    private readonly onWrapper: (wrapper: Element) => void,
    private readonly onMeasured: (time: number) => void,
  ) {
    this.boxes = [element];
    this.ratio = plainRatio(rules.percentageThreshold);
    this.remeasure();
  }

  /** Asks for fresh entries, which come with the next frame. */
  remeasure(): void {
    const earlier = this.releases;
    // Watching first keeps a shared observer alive when this is its only element.
    this.releases = this.boxes.map((box) => this.observers.watch(box, this, this.ratio, this.fineRange));
    for (const release of earlier) release();
  }

  /** Looks for the changes that no observer reports. */
  poll(now: number): void {
    if (this.placement === 'partial' && now - this.measuredAt > LINGER_MS) this.lingering = true;
    else if (this.placement !== 'empty' || !this.boxes.some((box) => areaOf(box.getBoundingClientRect())))
      return;
    this.remeasure();
  }

  /** Works out again which boxes stand for the element, and says whether they changed. */
  findBoxes(): boolean {
    const boxes = boxesOf(this.element, this.onWrapper);
    this.boxesKnown = true;
    if (boxes.length === this.boxes.length && boxes.every((box, index) => box === this.boxes[index]))
      return false;
    this.boxes = boxes;
    this.latest = [];
    this.placement = 'unmeasured';
    this.remeasure();
    return true;
  }

  forgetBoxes(): void {
    this.boxesKnown = false;
    this.remeasure();
  }

  record(entry: IntersectionObserverEntry): void {
    this.latest[this.boxes.indexOf(entry.target)] = entry;
  }

  settle(time: number): void {
    const entries = this.latest.filter((entry) => !!entry);
    const isSplit = this.boxes.length > 1;
    if (!this.releases[0] || entries.length < this.boxes.length) return;
    const sized = entries.filter((entry) => areaOf(entry.boundingClientRect));
    if ((!this.boxesKnown || isSplit || !sized[0]) && this.findBoxes()) return;

    const sightings = sized.filter((entry) => entry.isIntersecting);
    let ratio = plainRatio(this.rules.percentageThreshold);
    let fineRange = 0;
    let placement: Placement = !sized[0] && entries.some((entry) => entry.isIntersecting) ? 'empty' : 'away';
    if (sightings[0]) {
      // The entries of several boxes date from different frames, so their positions cannot be compared.
      const rects = sized.map((entry) =>
        isSplit ? entry.target.getBoundingClientRect() : entry.boundingClientRect,
      );
      const area = sum(sized, (entry) => areaOf(entry.boundingClientRect));
      const visibleArea = sum(sightings, visibleAreaOf);
      const [showable, needed] = ratiosFor(rects, viewportFor(sightings[0]), this.rules);
      this.neededArea = needed * area;
      this.share = Math.min(visibleArea / area / showable, 1);
      placement = visibleArea >= this.neededArea ? 'enough' : this.lingering ? 'resting' : 'partial';
      if (isSplit) fineRange = 1;
      else {
        ratio = needed || ratio;
        if (this.rules.dwell || placement === 'resting') fineRange = showable || 1;
      }
    }
    this.lingering = placement === 'resting';
    this.placement = placement;
    this.sightings = sightings;
    this.measuredAt = time;
    if (ratio !== this.ratio || fineRange !== this.fineRange) {
      this.ratio = ratio;
      this.fineRange = fineRange;
      this.remeasure();
    }
    this.onMeasured(time);
  }

  stop(): void {
    for (const release of this.releases.splice(0)) release();
  }
}
