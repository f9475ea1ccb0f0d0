// `<input name="parentNode">` hides its form's `parentNode`, and `<img name="hidden">` the document's `hidden`.
// What hides them is always an object, and an own property of the form or document, so the prototype has the real one.

/** A property of a node that may be a form or a document. */
export function get<Target extends object, Name extends keyof Target>(
  node: Target,
  name: Name,
): Target[Name] {
  const value = node[name];
  return typeof value === 'object' && value !== null
    ? Reflect.get(Object.getPrototypeOf(node), name, node)
    : value;
}

type Method<Target, Name extends keyof Target> = Extract<Target[Name], (...args: never[]) => unknown>;

/** Calls a method of a node that may be a form or a document. A method that the node lacks gives `undefined`. */
export const call = <Target extends object, Name extends keyof Target>(
  node: Target,
  name: Name,
  ...args: Parameters<Method<Target, Name>>
): ReturnType<Method<Target, Name>> =>
  (get(node, name) as ((...all: unknown[]) => never) | undefined)?.apply(node, args) as never;

const ELEMENT_NODE = 1;
const TEXT_NODE = 3;

// Not by `instanceof`: pages have globals of their own named `Element`, `Node` and `Text`.
export const isElement = (value: object): value is Element => get(value as Node, 'nodeType') === ELEMENT_NODE;

export function holdsText(element: Element): boolean {
  for (let node = get(element, 'firstChild'); node; node = get(node, 'nextSibling'))
    if (node.nodeType === TEXT_NODE && node.nodeValue?.trim()) return true;
  return false;
}

export const attributeOf = (element: Element, name: string): string | null =>
  call(element, 'getAttribute', name);

export const matches = (element: Element, selector: string): boolean => call(element, 'matches', selector);

export const findAll = <Found extends Element>(root: ParentNode, selector: string): Found[] =>
  [...call(root, 'querySelectorAll', selector)] as Found[];

export const rectOf = (element: Element): DOMRect => call(element, 'getBoundingClientRect');

/** The parent in the tree as it is written, or the host of a shadow root. */
export const parentOf = (node: Node): Node | undefined =>
  // A link has a `host` too.
  get(node, 'parentNode') ?? (isElement(node) ? undefined : get(node as ShadowRoot, 'host'));

/** The parent in the rendered tree, through slots and shadow hosts. */
export const renderedParentOf = (element: Element): Element | undefined =>
  get(element, 'assignedSlot') ??
  get(element, 'parentElement') ??
  (parentOf(get(element, 'parentNode') ?? element) as Element | undefined);

/** The element and everything above it in the rendered tree. */
export function lineageOf(element: Element): Element[] {
  const lineage: Element[] = [];
  for (let layer: Element | undefined = element; layer; layer = renderedParentOf(layer)) lineage.push(layer);
  return lineage;
}

export function renderedChildrenOf(element: Element): Element[] {
  const assigned = call(element as HTMLSlotElement, 'assignedElements');
  return assigned?.length > 0 ? assigned : [...get(get(element, 'shadowRoot') ?? element, 'children')];
}

/** True in a background tab and while prerendering. */
export const isPageHidden = (): boolean => get(document, 'hidden');

export const isPrerendering = (): boolean => !!get(document as { prerendering?: boolean }, 'prerendering');
