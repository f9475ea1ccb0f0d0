/** The element and everything above it in the rendered tree, through slots and shadow hosts. */
export function lineageOf(element: Element): Element[] {
  const parent = element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot)?.host;
  return parent ? [element, ...lineageOf(parent)] : [element];
}

function renderedChildren(element: Element): Element[] {
  const assigned = (element as HTMLSlotElement).assignedElements?.();
  return assigned?.length ? assigned : [...(element.shadowRoot ?? element).children];
}

/** These are inline by default, yet their own box is what is drawn. */
const REPLACED = /^(svg|video|audio|canvas|object|iframe)$/;

const holdsText = (element: Element): boolean =>
  [...element.childNodes].some((node) => node instanceof Text && node.data.trim());

/**
 * The elements whose boxes stand for this one. `display: contents` has no box, and an inline wrapper's box does
 * not enclose its images and blocks, so those are measured by their children. `onWrapper` is told of each.
 */
export function boxesOf(element: Element, onWrapper: (wrapper: Element) => void, isItem = true): Element[] {
  const { display } = getComputedStyle(element);
  // An item that is not displayed may come back without a box, which only its children would tell.
  const undecided = isItem && display === 'none';
  const isInline = display === 'inline' && !REPLACED.test(element.localName);
  if (display !== 'contents' && !isInline && !undecided) return [element];
  onWrapper(element);
  if (isInline && holdsText(element)) return [element];
  const boxes = renderedChildren(element).flatMap((child) => boxesOf(child, onWrapper, false));
  return undecided || !boxes[0] ? [element, ...boxes] : boxes;
}
