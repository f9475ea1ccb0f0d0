import { call, get, holdsText, renderedChildrenOf } from '../host/dom.js';

/** These are inline by default, yet their own box is what is drawn. */
export const REPLACED = /^(img|svg|video|audio|canvas|object|embed|iframe)$/;

/** Elements that are often inline around pictures or blocks. A name with a hyphen is a custom element's. */
const USUALLY_INLINE = /^(a|span|picture|label)$|-/;

/** Judged by name alone, since most items are far from the screen and not worth a look at their style. */
export const mayBeInline = (element: Element): boolean => USUALLY_INLINE.test(get(element, 'localName'));

/** `<seen-item>` nearly always has no box, and one child that has. */
export function likelyBoxOf(element: Element): Element {
  const isPlainWrapper = get(element, 'localName') === 'seen-item' && element.childElementCount === 1;
  return isPlainWrapper ? (element.firstElementChild as Element) : element;
}

/** Whether the likely box may be inline, or the page has given the wrapper around it a box of its own. */
export const isPoorGuess = (box: Element, item: Element): boolean =>
  mayBeInline(box) || (box !== item && item.checkVisibility?.());

/** The browser's own quick answer, which knows of `visibility` and of an `opacity` of zero. */
export const seemsPainted = (box: Element): boolean =>
  call(box, 'checkVisibility', { checkOpacity: true, checkVisibilityCSS: true }) ??
  // Safari before 17.4
  getComputedStyle(box).visibility === 'visible';

/** Such as a caption that shows on hover. It adds nothing to the item's area. */
const isIdleOverlay = (box: Element): boolean =>
  getComputedStyle(box).position === 'absolute' && !seemsPainted(box);

export interface BoxSearch {
  /** Whether an element has width but no height, as one whose children all float has. */
  isFlat(element: Element): boolean;
  /** Hears of each element whose children matter. */
  onWrapper(wrapper: Element): void;
}

/**
 * The elements whose boxes stand for an item. `display: contents` has no box, and the box of an inline or flat
 * wrapper does not enclose its pictures and blocks, so those are measured by their children.
 */
export function boxesOf(item: Element, { isFlat, onWrapper }: BoxSearch): Element[] {
  function search(element: Element, isAmidText: boolean): Element[] {
    const { display } = getComputedStyle(element);
    const isInline = display === 'inline' && !REPLACED.test(get(element, 'localName'));
    // An item that is not displayed may come back without a box, which only its children would tell.
    const isUndecided = (element === item && display === 'none') || isFlat(element);
    if (display !== 'contents' && !isInline && !isUndecided) return [element];
    onWrapper(element);
    const isText = isInline && holdsText(element);
    const inner = renderedChildrenOf(element).flatMap((child) => search(child, isAmidText || isText));
    // The outermost run of text has a box that holds the runs inside it.
    const standsToo = isUndecided || (!isAmidText && (isText || inner.length === 0));
    return standsToo ? [element, ...inner] : inner;
  }
  const boxes = search(item, false);
  const shown = boxes.length > 1 ? boxes.filter((box) => !isIdleOverlay(box)) : boxes;
  return shown.length > 0 ? shown : boxes;
}
