import type { ItemState } from '../../tracker/plugin-types.js';

export type Edges = Pick<DOMRectReadOnly, 'top' | 'right' | 'bottom' | 'left'>;

/** What X-ray measures of one item. The engine keeps no live share, and stops watching what has counted. */
export interface Sight {
  /** In square pixels; 0 for an item that is empty or not displayed. */
  area: number;
  /** 0 to 100, by the item's own rule. */
  percentage: number;
  isPainted: boolean;
  /** Where the viewport and scrollers cut the item off, if any of it is on screen. */
  clip?: Edges;
  shownHeight: number;
}

type Subject = Pick<ItemState, 'boxes'> & Partial<Pick<ItemState, 'rules'>>;

const NO_CLIP: Edges = { top: -Infinity, right: Infinity, bottom: Infinity, left: -Infinity };

const areaOf = ({ top, right, bottom, left }: Edges): number =>
  Math.max(right - left, 0) * Math.max(bottom - top, 0);

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

function combine(rects: Edges[], near: typeof Math.min, far: typeof Math.max): Edges {
  const all = (side: keyof Edges): number[] => rects.map((rect) => rect[side]);
  return {
    top: near(...all('top')),
    right: far(...all('right')),
    bottom: far(...all('bottom')),
    left: near(...all('left')),
  };
}

const union = (rects: Edges[]): Edges => combine(rects, Math.min, Math.max);
const overlap = (...rects: Edges[]): Edges => combine(rects, Math.max, Math.min);
const viewport = (): Edges => ({ top: 0, right: innerWidth, bottom: innerHeight, left: 0 });
const rectsOf = (boxes: Element[]): DOMRect[] =>
  boxes.map((box) => box.getBoundingClientRect()).filter(areaOf);

/** The on-screen part of these boxes as they lie now, if there is one. */
export function visiblePart(boxes: Element[], clip = NO_CLIP): Edges | undefined {
  const part = overlap(union(rectsOf(boxes)), clip, viewport());
  return areaOf(part) ? part : undefined;
}

/** Observers report nothing in a hidden tab, where nothing is visible either. */
function observeOnce(boxes: Element[]): Promise<Map<Element, IntersectionObserverEntry>> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver((entries) => {
      observer.disconnect();
      resolve(new Map(entries.map((entry) => [entry.target, entry])));
    });
    if (document.hidden || !boxes.length) resolve(new Map());
    else for (const box of boxes) observer.observe(box);
  });
}

function sightOf({ boxes, rules }: Subject, rects: DOMRect[], entries: IntersectionObserverEntry[]): Sight {
  const area = total(rects.map(areaOf));
  const isPainted = boxes.some(
    (box) => box.checkVisibility?.({ checkOpacity: true, checkVisibilityCSS: true }) ?? true,
  );
  const [first] = entries;
  if (!first || !area) return { area, percentage: 0, isPainted, shownHeight: 0 };

  const screen = first.rootBounds ?? { width: innerWidth, height: innerHeight };
  const fitted = ({ top, right, bottom, left }: Edges): number =>
    Math.min(right - left, screen.width) * Math.min(bottom - top, screen.height);
  const showable =
    (rules?.rule ?? 'none') === 'none' ? Math.min(total(rects.map(fitted)), fitted(union(rects))) : area;
  const visible = total(entries.map((entry) => entry.intersectionRatio * areaOf(entry.boundingClientRect)));

  const whole = union(entries.map((entry) => entry.boundingClientRect));
  const shown = union(entries.map((entry) => entry.intersectionRect));
  const clip = { ...NO_CLIP };
  for (const side of Object.keys(clip) as (keyof Edges)[]) {
    if (Math.abs(whole[side] - shown[side]) >= 1) clip[side] = shown[side];
  }
  return {
    area,
    percentage: Math.min(100, (100 * visible) / showable),
    isPainted,
    clip,
    shownHeight: shown.bottom - shown.top,
  };
}

/** Measures each item, with an observer of its own and only for those that reach into the viewport. */
export async function survey(items: Subject[]): Promise<Sight[]> {
  const screen = viewport();
  const rects = items.map(({ boxes }) => rectsOf(boxes));
  const near = items.filter((_, index) => rects[index]?.some((rect) => areaOf(overlap(rect, screen))));
  const entries = await observeOnce(near.flatMap(({ boxes }) => boxes));
  return items.map((item, index) => {
    const own = item.boxes.flatMap((box) => entries.get(box) ?? []);
    return sightOf(
      item,
      rects[index] ?? [],
      own.filter((entry) => areaOf(entry.intersectionRect)),
    );
  });
}
