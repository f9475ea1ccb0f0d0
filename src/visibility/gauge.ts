import { rectOf } from '../host/dom.js';
import type { Rules } from '../input/rules.js';
import { boxesOf, isPoorGuess, likelyBoxOf } from './boxes.js';
import { areaOf, isSizeable, plainRatio, type Size } from './geometry.js';
import type { Lookout, Observers, Watcher } from './observers.js';
import { type ScreenFinder, scrollerSizeAround, UNLIMITED } from './screen.js';
import { type Sight, sightOf } from './sight.js';
import type { Wrappers } from './wrappers.js';

/** How long an item may rest partly in view before it is watched closely. */
const LINGER_MS = 250;

/**
 * `empty`: on screen with no area. `beside`: in the layout viewport, but not on the screen. `partial`: on screen,
 * short of the threshold. `resting`: the same, and watched closely.
 */
export type Placement = 'unmeasured' | 'away' | 'empty' | 'beside' | 'partial' | 'resting' | 'enough';

const POLLED: Placement[] = ['empty', 'partial', 'enough'];

/** What all of an engine's gauges share. */
export interface Instruments {
  observers: Observers<Gauge>;
  wrappers: Wrappers<Gauge>;
  screenOf: ScreenFinder;
}

/**
 * Follows how much of one element is on the screen.
 *
 * It uses no ResizeObserver, because observing a host's element can raise "ResizeObserver loop" errors on the
 * host's window. Instead, an empty item is polled, and one that rests partly in view gets thresholds so fine that
 * any change of size crosses one.
 */
export class Gauge implements Watcher {
  readonly element: Element;
  readonly rules: Rules;
  boxes: Element[];
  placement: Placement = 'unmeasured';
  /** While any of it is in the layout viewport. */
  sight?: Sight;
  measuredAt = 0;

  readonly #instruments: Instruments;
  #lookout?: Lookout<Gauge>;
  #latest: IntersectionObserverEntry[] = [];
  #ratio: number;
  #fineRange = 0;
  #boxesAre: 'guessed' | 'known' | 'outdated' = 'guessed';
  /** Unknown until the item has been on screen for a moment. */
  #scroller?: Size;
  #isLingering = false;
  /** Whether the screen shows only a part of the layout viewport, so that moves within it go unreported. */
  #isZoomed = false;

  constructor(element: Element, rules: Rules, instruments: Instruments) {
    this.element = element;
    this.rules = rules;
    this.boxes = [likelyBoxOf(element)];
    this.#instruments = instruments;
    this.#ratio = plainRatio(rules.percentageThreshold);
    if (this.boxes[0] !== element) instruments.wrappers.watch(element, this);
  }

  get isWatching(): boolean {
    return !!this.#lookout;
  }

  /** Starts watching, or asks for fresh entries. They come with the next frame. */
  measure(boxes = this.boxes): void {
    const { observers } = this.#instruments;
    const earlier = this.#lookout;
    // Watching first keeps a shared observer alive when this is its only element.
    this.#lookout = observers.watch(this, boxes, this.#ratio, this.#fineRange);
    if (earlier) observers.release(this, this.boxes, earlier);
    this.boxes = boxes;
  }

  stop(): void {
    if (this.#lookout) this.#instruments.observers.release(this, this.boxes, this.#lookout);
    this.#lookout = this.#scroller = this.sight = undefined;
    this.#isLingering = this.#isZoomed = false;
    this.#latest = [];
    this.placement = 'unmeasured';
  }

  /** For a wrapper whose children changed. */
  doubtBoxes(): void {
    this.#boxesAre = 'outdated';
    if (this.isWatching) this.measure();
  }

  record(entry: IntersectionObserverEntry): boolean {
    this.#latest[this.boxes.indexOf(entry.target)] = entry;
    return true;
  }

  /** Most first entries only say that an ordinary box is far away. Takes such an entry, and says whether it was one. */
  protected recordIfFar(entry: IntersectionObserverEntry): boolean {
    const isFar =
      this.measuredAt === 0 &&
      this.#boxesAre === 'guessed' &&
      !entry.isIntersecting &&
      isSizeable(entry.boundingClientRect, this.rules) &&
      !this.#areBoxesDoubtful();
    if (isFar) this.placement = 'away';
    return isFar;
  }

  /** Takes in a frame's entries, and says whether they gave a measurement. */
  settle(time: number): boolean {
    const entries = this.#latest.filter(Boolean);
    if (!this.isWatching || entries.length < this.boxes.length) return false;
    const sized = entries.filter((entry) => isSizeable(entry.boundingClientRect, this.rules));
    const isSplit = entries.length > 1;
    if ((isSplit || sized.length === 0 || this.#areBoxesDoubtful()) && this.#findBoxes()) return false;

    this.measuredAt = time;
    const inView = sized.find((entry) => entry.intersectionRatio > 0);
    if (inView) this.#place(sized, inView, isSplit);
    else {
      this.placement = sized.length === 0 && entries.some((entry) => entry.isIntersecting) ? 'empty' : 'away';
      this.sight = this.#scroller = undefined;
      this.#isLingering = this.#isZoomed = false;
      this.#aim(plainRatio(this.rules.percentageThreshold), 0);
    }
    return true;
  }

  /** Whether something could change that no observer would report. */
  needsPolling(): boolean {
    return this.#isZoomed || POLLED.includes(this.placement);
  }

  /** Looks for those changes, and says whether it asked for a new measurement. */
  poll(now: number): boolean {
    const startsResting =
      this.placement === 'partial' && !this.#isLingering && now - this.measuredAt > LINGER_MS;
    this.#isLingering ||= startsResting;
    if (this.#survey()) return true;
    if (!startsResting && !((this.#isZoomed || this.placement === 'empty') && this.#hasMoved())) return false;
    this.measure();
    return true;
  }

  /**
   * For an item that is about to count: checks the boxes and any scroller that its share rests on, and says whether
   * they were right. If not, it has asked for a new measurement.
   */
  confirm(): boolean {
    if (this.#boxesAre !== 'known' && this.#findBoxes()) return false;
    // A scroller can only have made it easier to qualify, so one that was not yet looked for does not matter.
    return !this.#scroller || this.#scroller === UNLIMITED || !this.#findScroller();
  }

  /** For a change of the viewport, which may have changed any scroller. */
  measureAfresh(): void {
    this.#scroller = undefined;
    this.measure();
  }

  /** Reads the styles that entries do not tell, once a visit, and says whether they called for a new measurement. */
  #survey(): boolean {
    if (this.#scroller || !this.sight) return false;
    return (this.#boxesAre !== 'known' && this.#findBoxes()) || this.#findScroller();
  }

  /** Says whether the scrollers around the item change its share, and if so asks for a new measurement. */
  #findScroller(): boolean {
    const earlier = this.#scroller ?? UNLIMITED;
    const found = scrollerSizeAround(this.boxes[0] as Element);
    const fits = ({ boundingClientRect: rect }: IntersectionObserverEntry): boolean =>
      rect.width <= found.width && rect.height <= found.height;
    const scroller = this.boxes.length === 1 && this.#latest.every(fits) ? UNLIMITED : found;
    this.#scroller = scroller;
    if (scroller.width === earlier.width && scroller.height === earlier.height) return false;
    this.measure();
    return true;
  }

  #place(sized: IntersectionObserverEntry[], inView: IntersectionObserverEntry, isSplit: boolean): void {
    const screen = this.#instruments.screenOf(inView);
    const sight = sightOf(sized, screen, this.#scroller ?? UNLIMITED, this.rules);
    if (sight.visibleArea === 0) this.placement = 'beside';
    else if (sight.visibleArea >= sight.neededArea) this.placement = 'enough';
    else this.placement = this.#isLingering ? 'resting' : 'partial';
    this.sight = sight;
    this.#isZoomed = !!screen.part;
    this.#isLingering = this.placement === 'resting';
    if (isSplit) this.#aim(plainRatio(this.rules.percentageThreshold), 1);
    else this.#aim(sight.needed, this.rules.dwell || this.#isLingering ? sight.showable : 0);
  }

  /** Moves to the observer with these thresholds. */
  #aim(ratio: number, fineRange: number): void {
    if (ratio === this.#ratio && fineRange === this.#fineRange) return;
    this.#ratio = ratio;
    this.#fineRange = fineRange;
    this.measure();
  }

  #hasMoved(): boolean {
    return this.#latest.some(({ target, boundingClientRect: then }) => {
      const now = rectOf(target);
      return now.top !== then.top || now.left !== then.left || areaOf(now) !== areaOf(then);
    });
  }

  #areBoxesDoubtful(): boolean {
    if (this.#boxesAre === 'guessed') return isPoorGuess(this.boxes[0] as Element, this.element);
    return this.#boxesAre === 'outdated';
  }

  /** Works out which boxes stand for the element, and says whether they changed. */
  #findBoxes(): boolean {
    const isFlat = ({ width, height }: Size): boolean => width >= 1 && height < 1;
    const boxes = boxesOf(this.element, {
      // An entry is free but may be old, so it only says when a look at the layout is worth it.
      isFlat: (box) =>
        this.#latest.some((entry) => entry.target === box && isFlat(entry.boundingClientRect)) &&
        isFlat(rectOf(box)),
      onWrapper: (wrapper) => this.#instruments.wrappers.watch(wrapper, this),
    });
    this.#boxesAre = 'known';
    if (boxes.length === this.boxes.length && boxes.every((box, index) => box === this.boxes[index]))
      return false;
    this.#latest = [];
    this.placement = 'unmeasured';
    this.measure(boxes);
    return true;
  }
}
