import { get } from '../host/dom.js';

// In a layer, so that the page's own rules win; `base` is the one that layered frameworks rank below utilities.
// An item of bare text keeps an inline box, because there is no child to measure.
const STYLE =
  '@layer base{' +
  ':where(seen-tracker,seen-collection,seen-item,seen-action):where(:not([hidden])){display:contents}' +
  ':where(seen-item:not([hidden],:empty,:has(*))){display:inline}}';

export type Root = Document | ShadowRoot;

const watchedRoots = new WeakMap<Root, true>();
let sheet: CSSStyleSheet | undefined;

/** Past the accessor that `keepStyled` puts on the root. */
const sheetsOf = (root: Root): CSSStyleSheet[] | undefined =>
  Reflect.get(Object.getPrototypeOf(root), 'adoptedStyleSheets', root);

/** Gives the elements in a root no box of their own, and says whether it could. */
export function addSheet(root: Root): boolean {
  const sheets = sheetsOf(root);
  // A sheet cannot be shared with another document, such as a frame's.
  if (!sheets || (get(root, 'ownerDocument') ?? root) !== document) return false;
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
  }
  if (!sheets.includes(sheet)) sheets.push(sheet);
  return true;
}

/**
 * An adopted sheet needs nothing of a content security policy and adds no node, but the page may replace the list that
 * holds it. So the list is watched.
 */
export function keepStyled(root: Root): void {
  if (watchedRoots.has(root) || !addSheet(root)) return;
  watchedRoots.set(root, true);
  Reflect.defineProperty(root, 'adoptedStyleSheets', {
    configurable: true,
    get() {
      // Whoever takes the list may empty it.
      queueMicrotask(() => addSheet(root));
      return sheetsOf(root);
    },
    set(sheets) {
      Reflect.set(Object.getPrototypeOf(root), 'adoptedStyleSheets', sheets, root);
      addSheet(root);
    },
  });
}
