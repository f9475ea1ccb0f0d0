import { get, lineageOf, rectOf } from '../host/dom.js';
import { overlapOf } from './geometry.js';

/** The `rotate` property, such as `y 180deg` or `1 1 0 90deg`, as a transform. */
function rotationOf(rotate = 'none'): string {
  const parts = rotate.split(' ');
  if (parts.length === 4) return `rotate3d(${parts})`;
  return parts.length === 2 ? `rotate${parts[0]}(${parts[1]})` : '';
}

/** Turns add up for as long as the parents keep their children in three dimensions. */
export function isTurnedAway(element: Element, { backfaceVisibility }: CSSStyleDeclaration): boolean {
  if (backfaceVisibility !== 'hidden') return false;
  let matrix = new DOMMatrix();
  for (const layer of lineageOf(element)) {
    const { transform, transformStyle, rotate, display } = getComputedStyle(layer);
    if (layer !== element && transformStyle !== 'preserve-3d' && display !== 'contents') break;
    matrix = new DOMMatrix(rotationOf(rotate)).multiply(new DOMMatrix(transform)).multiply(matrix);
  }
  // Edge-on, it is zero but for rounding.
  return matrix.inverse().m33 < 1e-6;
}

const isTransformed = ({ transform, translate, scale, rotate }: CSSStyleDeclaration): boolean =>
  [transform, translate, scale, rotate].some((value) => value && value !== 'none');

/** Whether an element that takes up room has been slid out of a box, or shrunk to nothing. */
export function hasLeft(box: Element, element: Element): boolean {
  const rect = rectOf(element);
  const { width, height } = element === box ? rect : overlapOf(rectOf(box), rect);
  return (
    Math.min(width, height) < 1 && !!get(element, 'clientHeight') && isTransformed(getComputedStyle(element))
  );
}

/** In three dimensions, a box with a transform has a face of its own. Any other lies on its ancestor's. */
export function liesOnFaceOf(ancestor: Element, box: Element): boolean {
  const lineage = lineageOf(box);
  const between = lineage.slice(0, lineage.indexOf(ancestor));
  return (
    getComputedStyle(ancestor).transformStyle !== 'preserve-3d' ||
    !between.some((element) => isTransformed(getComputedStyle(element)))
  );
}
