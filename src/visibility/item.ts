import type { Rules } from '../input/rules.js';
import type { ItemContent } from '../protocol/events.js';
import { seemsPainted } from './boxes.js';
import type { DwellClock } from './dwell-clock.js';
import { Gauge, type Instruments } from './gauge.js';
import { type Obstacle, obstacleOf } from './obstacles.js';
import type { Layers } from './paint.js';

/** What a collection's items share. */
export interface Source {
  rules: Rules;
  /** What an element shows, or `undefined` if it has no id. Asked only once that matters. */
  read(item: Item): ItemContent | undefined;
}

/** All the elements that show one piece of content. It outlives them for as long as the view remembers it. */
export interface Identity extends DwellClock {
  key: string;
  nodes: Item[];
  rules: Rules;
  /** As it was when it counted, so that an exposure or an action can name it after its node is gone. */
  counted?: ItemContent;
  isRendered?: boolean;
}

/** Whether an impression is the last thing that these rules log of an item in a view. */
export const endsWithImpression = ({ repeat, dwell }: Rules): boolean => repeat === 'view' && !dwell;

/** Nothing more can be logged for it in this view. */
export const isFinished = ({ impressionId, rules }: Identity): boolean =>
  !!impressionId && endsWithImpression(rules);

/** A tracked element. Until it comes on screen or is asked for, it is an observation and nothing else. */
export class Item extends Gauge {
  readonly source: Source;
  identity?: Identity;
  obstacle?: Obstacle;
  /** The next measurement was asked for by a poll, and so is worth a thorough check. */
  isCheckWanted = false;
  /** The time of the last thorough check. */
  checkedAt = -1;

  #content?: ItemContent;
  #isRead = false;

  constructor(element: Element, source: Source, instruments: Instruments) {
    super(element, source.rules, instruments);
    this.source = source;
  }

  override record(entry: IntersectionObserverEntry): boolean {
    const mayBePassedOver = !this.identity && !this.rules.renders;
    return !(mayBePassedOver && this.recordIfFar(entry)) && super.record(entry);
  }

  /** Whether it was added or changed since it was last measured, and so may stand in for an item that left. */
  get isNewcomer(): boolean {
    return this.isWatching && (this.placement === 'unmeasured' || (!!this.identity && !this.#isRead));
  }

  get isRead(): boolean {
    return this.#isRead;
  }

  content(): ItemContent | undefined {
    if (!this.#isRead) {
      this.#isRead = true;
      this.#content = this.source.read(this);
    }
    return this.#content;
  }

  forgetContent(): void {
    this.#isRead = false;
  }

  checkThoroughly(layers: Layers, time: number): void {
    const sight = this.placement === 'enough' ? this.sight : undefined;
    this.obstacle = sight && obstacleOf(this.element, sight, this.rules, layers);
    if (sight) this.checkedAt = time;
  }

  /** The check that is cheap enough for scrolling. */
  checkQuickly(): void {
    const sight = this.placement === 'enough' ? this.sight : undefined;
    this.obstacle = sight && !sight.sightings.some(({ box }) => seemsPainted(box)) ? 'hidden' : undefined;
  }
}
