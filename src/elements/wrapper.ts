import { type PropertyDeclarations, ReactiveElement } from '@lit/reactive-element';
import { kebabCase } from '../tracker/parsers.js';
import { inSlices } from '../tracker/slices.js';

// In a layer, so that the page's own rules win; `base` is the one that layered frameworks rank below utilities.
// An item of bare text keeps an inline box, because there is no child to measure.
const STYLE =
  '@layer base{' +
  ':where(seen-tracker,seen-collection,seen-item,seen-action):where(:not([hidden])){display:contents}' +
  ':where(seen-item:not([hidden],:empty,:has(*))){display:inline}}';

let sheet: CSSStyleSheet | undefined;

/** While an element is being defined: its instances that were already on the page. */
let upgraded: Wrapper[] | undefined;

/** A definition upgrades every instance in one task, so all that can wait is left for slices. */
export function defineInSlices(name: string, elementClass: typeof Wrapper): void {
  const elements: Wrapper[] = [];
  upgraded = elements;
  customElements.define(name, elementClass);
  upgraded = undefined;
  inSlices(elements, (slice) => {
    for (const element of slice) if (element.isConnected) element.connectedCallback();
  });
}

/** Values stay as they were typed: the tracker reads them, and says what is wrong with them. */
export const attributesFor = (names: string[]): PropertyDeclarations =>
  Object.fromEntries(names.map((name) => [name, { attribute: kebabCase(name) }]));

/**
 * An element with no box of its own, so that wrapping something in it changes no layout. It has no shadow root:
 * in a long feed, slots cost more processor time than all the measuring.
 */
export class Wrapper extends ReactiveElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    if (upgraded) upgraded.push(this);
    else super.connectedCallback();
    const { adoptedStyleSheets } = this.getRootNode() as Document | ShadowRoot;
    // A sheet cannot be shared with another document, such as a frame's.
    if (!adoptedStyleSheets || this.ownerDocument !== document) return;
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLE);
    }
    if (!adoptedStyleSheets.includes(sheet)) adoptedStyleSheets.push(sheet);
  }
}
