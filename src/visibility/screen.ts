import { get, lineageOf } from '../host/dom.js';
import type { Boundary } from '../host/guard.js';
import { type Edges, type Size, smallerOf } from './geometry.js';

/** The visual viewport's size, and its offset in the layout viewport. */
export interface VisualViewportState extends Size {
  offsetLeft: number;
  offsetTop: number;
}

export interface Screen extends Size {
  /** Where the screen lies, if it shows only a part of what observers take for the viewport. */
  part?: Edges;
}

export const UNLIMITED: Size = { width: Infinity, height: Infinity };

/** Reading it can force a layout, so it is kept between its events. */
export function readVisualViewport(): VisualViewportState {
  const { width = Infinity, height = Infinity, offsetLeft = 0, offsetTop = 0 } = window.visualViewport ?? {};
  return { width, height, offsetLeft, offsetTop };
}

/**
 * Observers measure against the layout viewport. The screen shows less of it after a pinch zoom, and on a phone
 * whose page has anything wider than the screen.
 */
export function screenFor({ rootBounds }: IntersectionObserverEntry, visual: VisualViewportState): Screen {
  // A frame can show no more than its own viewport. A cross-origin one is not told the top page's size.
  if (!rootBounds?.height) return smallerOf(screen?.height ? screen : UNLIMITED, visual);
  const size = smallerOf(rootBounds, visual);
  if (window !== window.top || (rootBounds.width - size.width < 2 && rootBounds.height - size.height < 2))
    return size;
  const left = rootBounds.left + visual.offsetLeft;
  const top = rootBounds.top + visual.offsetTop;
  return { ...size, part: { left, top, right: left + size.width, bottom: top + size.height } };
}

export type ScreenFinder = (entry: IntersectionObserverEntry) => Screen;

/** Works the screen out once a frame. `onChange` hears when its size or place changes. */
export function watchScreen({ listen }: Boundary, onChange: () => void): ScreenFinder {
  let visual: VisualViewportState | undefined;
  let latest: { time: number; screen: Screen } | undefined;

  function forget(): void {
    visual = latest = undefined;
    onChange();
  }

  listen(window, 'resize', forget);
  listen(window.visualViewport, 'resize', forget);
  listen(window.visualViewport, 'scroll', forget);

  return (entry) => {
    visual ??= readVisualViewport();
    if (latest?.time !== entry.time) latest = { time: entry.time, screen: screenFor(entry, visual) };
    return latest.screen;
  };
}

/** The smallest of the scrollers around a box, on each axis that the visitor can scroll. */
export function scrollerSizeAround(box: Element): Size {
  let size = UNLIMITED;
  let isAbsolute = false;
  for (const element of lineageOf(box)) {
    const { overflowX, overflowY, position, transform } = getComputedStyle(element);
    // An absolute box is not clipped by what lies between it and its containing block.
    if (isAbsolute && position === 'static' && transform === 'none') continue;
    isAbsolute = position === 'absolute';
    const extent = (overflow: string, axis: 'Width' | 'Height'): number => {
      const isScroller = element !== box && (overflow === 'auto' || overflow === 'scroll');
      const shown = isScroller ? get(element, `client${axis}`) : 0;
      return shown > 0 && get(element, `scroll${axis}`) > shown + 1 ? shown : Infinity;
    };
    size = smallerOf(size, { width: extent(overflowX, 'Width'), height: extent(overflowY, 'Height') });
    // No scroller further up clips it.
    if (position === 'fixed') break;
  }
  return size;
}
