import { get, holdsText, renderedChildrenOf, renderedParentOf } from '../host/dom.js';
import { REPLACED, seemsPainted } from './boxes.js';
import { hasLeft, isTurnedAway, liesOnFaceOf } from './transforms.js';

/** Why a box that is laid out on the screen shows nothing there. */
export type Unpainted = 'hidden' | 'transparent' | 'turned-away' | 'nothing-drawn';

const MIN_OPACITY = 0.1;

/** An item that shows nothing in this many of its elements is taken at its word. */
const MAX_ELEMENTS_SEARCHED = 100;

/** Matches the alpha of `rgba(0, 0, 0, 0.5)` and of `oklch(0 0 0 / 0.5)`. */
const ALPHA = /(?:^rgba.*,|\/) ([\d.]+)\)/;

export const alphaOf = (colour: string): number => Number(ALPHA.exec(colour)?.[1] ?? 1);

export function opacityOf({ opacity, filter }: CSSStyleDeclaration): number {
  return Number(opacity) * Number(/opacity\(([\d.]+)\)/.exec(filter)?.[1] ?? 1);
}

function drawsItself(element: Element): boolean {
  if (holdsText(element) || REPLACED.test(get(element, 'localName'))) return true;
  const { backgroundImage, backgroundColor } = getComputedStyle(element);
  return backgroundImage !== 'none' || alphaOf(backgroundColor) >= MIN_OPACITY;
}

const hasPseudoPicture = (element: Element): boolean =>
  ['::before', '::after'].some((pseudo) =>
    getComputedStyle(element, pseudo).backgroundImage.includes('url('),
  );

/**
 * Whether all that a box holds is unpainted, as scroll animations leave a card. A box with nothing in it at all is
 * given the benefit of the doubt: it may be drawn in ways that are not looked for.
 */
function holdsOnlyUnpainted(box: Element, boxOpacity: number): boolean {
  if (drawsItself(box)) return false;
  const waiting = renderedChildrenOf(box).map((element) => ({ element, opacityAbove: boxOpacity }));
  let hasUnpainted = false;
  for (const { element, opacityAbove } of waiting) {
    if (waiting.length >= MAX_ELEMENTS_SEARCHED) return false;
    const style = getComputedStyle(element);
    if (style.display === 'none') continue;
    const opacity = opacityAbove * opacityOf(style);
    if (
      opacity < MIN_OPACITY ||
      style.visibility !== 'visible' ||
      isTurnedAway(element, style) ||
      hasLeft(box, element)
    )
      hasUnpainted = true;
    else if (drawsItself(element)) return false;
    else
      for (const child of renderedChildrenOf(element))
        waiting.push({ element: child, opacityAbove: opacity });
  }
  return hasUnpainted && !hasPseudoPicture(box);
}

/** What an element, with all that is above it, does to what it holds. */
interface Layer {
  opacity: number;
  /** Those of them that show their backs. */
  turnedAway: Element[];
}

/** What is known of the elements above the boxes that are checked in one task. */
export type Layers = Map<Element, Layer>;

const OUTERMOST: Layer = { opacity: 1, turnedAway: [] };

function layerOf(element: Element | undefined, layers: Layers): Layer {
  if (!element) return OUTERMOST;
  let layer = layers.get(element);
  if (!layer) {
    const { opacity, turnedAway } = layerOf(renderedParentOf(element), layers);
    const style = getComputedStyle(element);
    layer = {
      opacity: opacity * opacityOf(style),
      turnedAway: isTurnedAway(element, style) ? [...turnedAway, element] : turnedAway,
    };
    layers.set(element, layer);
  }
  return layer;
}

export function whyUnpainted(box: Element, layers: Layers): Unpainted | undefined {
  if (!seemsPainted(box) || getComputedStyle(box).contentVisibility === 'hidden') return 'hidden';
  const { opacity, turnedAway } = layerOf(box, layers);
  if (turnedAway.some((element) => liesOnFaceOf(element, box))) return 'turned-away';
  if (opacity < MIN_OPACITY) return 'transparent';
  return hasLeft(box, box) || holdsOnlyUnpainted(box, opacity) ? 'nothing-drawn' : undefined;
}
