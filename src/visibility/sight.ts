import { rectOf } from '../host/dom.js';
import type { Rules } from '../input/rules.js';
import { areaOf, type Edges, overlapOf, type Ratios, ratiosFor, type Size, smallerOf } from './geometry.js';
import type { Screen } from './screen.js';

/** The part of one box that is on the screen. */
export interface Sighting {
  box: Element;
  rect: Edges & Size;
  area: number;
}

/** How much of an item is on the screen. */
export interface Sight extends Ratios {
  sightings: Sighting[];
  visibleArea: number;
  neededArea: number;
  /** From 0 to 1. */
  share: number;
}

function sightingOf(entry: IntersectionObserverEntry, boxArea: number, { part }: Screen): Sighting {
  const { target: box, intersectionRect, intersectionRatio } = entry;
  const area = intersectionRatio * boxArea;
  if (!part || area === 0) return { box, rect: intersectionRect, area };
  const rect = overlapOf(intersectionRect, part);
  return { box, rect, area: area * (areaOf(rect) / areaOf(intersectionRect) || 0) };
}

/** From the latest entry of each of an item's non-empty boxes. */
export function sightOf(
  entries: IntersectionObserverEntry[],
  screen: Screen,
  scroller: Size,
  rules: Rules,
): Sight {
  const rects: DOMRectReadOnly[] = [];
  const sightings: Sighting[] = [];
  let area = 0;
  let visibleArea = 0;
  for (const entry of entries) {
    const rect = entry.boundingClientRect;
    const boxArea = areaOf(rect);
    const sighting = sightingOf(entry, boxArea, screen);
    // The entries of several boxes date from different frames, so their positions cannot be compared.
    rects.push(entries.length > 1 ? rectOf(entry.target) : rect);
    if (sighting.area > 0) sightings.push(sighting);
    area += boxArea;
    visibleArea += sighting.area;
  }
  const { showable, needed } = ratiosFor(rects, smallerOf(screen, scroller), rules);
  const share = Math.min(visibleArea / area / showable, 1);
  return { showable, needed, sightings, visibleArea, neededArea: needed * area, share };
}
