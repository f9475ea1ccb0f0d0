import { camelCase, kebabCase } from '../input/parsers.js';
import { addSheet, keepStyled, type Root } from './style.js';

/** A server has no `HTMLElement`, and defines no element. */
const Base = (globalThis.HTMLElement ?? Object) as typeof HTMLElement;

/**
 * An element with no box of its own, so that wrapping something in it changes no layout. It has no shadow root:
 * in a long feed, slots cost more processor time than all the measuring.
 */
export class Wrapper extends Base {
  static observedAttributes: string[];
  static fields: string[];

  /** Properties that code has set. Any other is read from its attribute, and only when it is asked for. */
  #assigned?: Map<string, unknown>;

  /** Values stay as they were typed: the tracker reads them, and says what is wrong with them. */
  static defineFields(fields: string[]): void {
    // biome-ignore-start lint/complexity/noThisInStatic: it stands for the subclass
    this.fields = fields;
    this.observedAttributes = fields.map(kebabCase);
    const { prototype } = this;
    // biome-ignore-end lint/complexity/noThisInStatic: it stands for the subclass
    for (const name of fields) {
      const attribute = kebabCase(name);
      Object.defineProperty(prototype, name, {
        configurable: true,
        get(this: Wrapper) {
          return this.#assigned?.has(name)
            ? this.#assigned.get(name)
            : (this.getAttribute(attribute) ?? undefined);
        },
        set(this: Wrapper, value: unknown) {
          if (value === Reflect.get(this, name)) return;
          this.#assigned = (this.#assigned ?? new Map()).set(name, value);
          this.onFieldChange();
        },
      });
    }
  }

  connectedCallback(): void {
    // A property that was set before the element was defined would hide the accessor.
    for (const name of (this.constructor as typeof Wrapper).fields) {
      if (!Object.hasOwn(this, name)) continue;
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    if (this.isConnected) keepStyled(this.getRootNode() as Root);
  }

  /** A shadow root loses its sheets on the way to another document. */
  adoptedCallback(): void {
    addSheet(this.getRootNode() as Root);
  }

  attributeChangedCallback(attribute: string, before: string | null, after: string | null): void {
    if (before === after) return;
    this.#assigned?.delete(camelCase(attribute));
    this.onFieldChange();
  }

  /** As on a Lit element. Changes are applied in microtasks, so they are done by the next task. */
  get updateComplete(): Promise<boolean> {
    return new Promise((resolve) => setTimeout(resolve, 0, true));
  }

  requestUpdate(): void {
    this.onFieldChange();
  }

  protected onFieldChange(): void {}
}

/** An element's fields as they are now. */
export const fieldsOf = (element: Wrapper): Record<string, unknown> =>
  Object.fromEntries(
    (element.constructor as typeof Wrapper).fields.map((name) => [name, Reflect.get(element, name)]),
  );
