import { lineageOf } from './boxes.js';

/** The points form a lattice in which no two share a row or a column, so an edge is found to 1/16 either way. */
const SAMPLES = 16;
const LATTICE_STRIDE = 7;

/** The usual scrim behind a modal is half opaque. */
const MIN_COVER_ALPHA = 0.5;

const DRAWS_ITSELF = /^(img|video|canvas|iframe)$/;

/** Matches the alpha of `rgba(0, 0, 0, 0.5)` and of `oklch(0 0 0 / 0.5)`. */
const ALPHA = /(?:rgba.*,|\/) ([\d.]+)\)/;

function isOpaque(element: Element, pseudo?: string): boolean {
  const style = getComputedStyle(element, pseudo);
  const isFilled =
    DRAWS_ITSELF.test(element.localName) ||
    style.backgroundImage !== 'none' ||
    /blur/.test(style.backdropFilter);
  const alpha = isFilled ? 1 : +(ALPHA.exec(style.backgroundColor)?.[1] ?? 1);
  return (
    lineageOf(element).reduce((product, layer) => product * +getComputedStyle(layer).opacity, alpha) >=
    MIN_COVER_ALPHA
  );
}

function isCoveredAt(item: Element, box: Element, x: number, y: number): boolean {
  const ancestors = lineageOf(box);
  // A hit test names only the host of a shadow tree, so the cover may be inside it.
  const covers = (element: Element): boolean =>
    element.localName !== 'seenkit-xray' &&
    (ancestors.includes(element)
      ? isOpaque(element, '::before') || isOpaque(element, '::after')
      : isOpaque(element) ||
        !!element.shadowRoot
          ?.elementsFromPoint(x, y)
          .some((inner) => inner.getRootNode() === element.shadowRoot && covers(inner)));

  const stack = (box.getRootNode() as Document | ShadowRoot).elementsFromPoint(x, y);
  let depth = stack.findIndex((element) => lineageOf(element).includes(item));
  // An inert item, or one without pointer events, is not in the stack: it lies just above its nearest ancestor.
  if (depth < 0) depth = stack.findIndex((element) => ancestors.includes(element));
  return (depth < 0 ? stack : stack.slice(0, depth)).some(covers);
}

/** How much of a box's visible part has nothing opaque above it, from 0 to 1. */
export function uncoveredShare(item: Element, entry: IntersectionObserverEntry): number {
  const { left, top, width, height } = entry.intersectionRect;
  let clear = 0;
  for (let row = 0; row < SAMPLES; row++) {
    const x = left + (width * (((row * LATTICE_STRIDE) % SAMPLES) + 0.5)) / SAMPLES;
    if (!isCoveredAt(item, entry.target, x, top + (height * (row + 0.5)) / SAMPLES)) clear++;
  }
  return clear / SAMPLES;
}
