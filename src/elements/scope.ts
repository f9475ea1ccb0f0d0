import { createContext } from '@lit/context';
import { css, type PropertyDeclarations, ReactiveElement } from '@lit/reactive-element';
import { kebabCase } from '../tracker/parsers.js';
import type { CollectionOptions, Tracker } from '../tracker/types.js';

/** What an element inherits from those above it. */
export interface Scope {
  tracker?: Tracker;
  collection?: CollectionOptions;
}

/** A string key, so that two copies of the library on one page understand each other. */
export const scopeContext = createContext<Scope>('seenkit');

/** Values stay as they were typed: the tracker reads them, and says what is wrong with them. */
export const attributesFor = (names: string[]): PropertyDeclarations =>
  Object.fromEntries(names.map((name) => [name, { attribute: kebabCase(name) }]));

/** An element with no box of its own, so that wrapping something in it changes no layout. */
export class Wrapper extends ReactiveElement {
  // As `:host` rules, these lose to any style of the page's own.
  static override styles = css`:host{display:contents}:host([hidden]){display:none}`;

  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    const root = super.createRenderRoot();
    root.append(document.createElement('slot'));
    return root;
  }
}
