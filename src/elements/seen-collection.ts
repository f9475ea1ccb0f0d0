import { ContextConsumer, ContextProvider } from '@lit/context';
import type { PropertyValues } from '@lit/reactive-element';
import { COLLECTION_PARSERS } from '../tracker/items.js';
import type { CollectionOptions } from '../tracker/types.js';
import { scopeContext } from './scope.js';
import { attributesFor, Wrapper } from './wrapper.js';

const OPTION_NAMES = Object.keys(COLLECTION_PARSERS) as (keyof CollectionOptions)[];

export interface SeenCollection extends CollectionOptions {}

/**
 * Names the items inside it, and can override what counts as seen for them.
 *
 * @tagname seen-collection
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: Lit defines the options from `properties`
export class SeenCollection extends Wrapper {
  static override properties = attributesFor(OPTION_NAMES);

  private readonly outer = new ContextConsumer(this, { context: scopeContext, subscribe: true });
  private readonly provider = new ContextProvider(this, { context: scopeContext });

  protected override updated(changed: PropertyValues): void {
    const tracker = this.outer.value?.tracker;
    // Each new provider nearby asks for an update, and a new value would register every item again.
    if (!changed.size && this.provider.value && tracker === this.provider.value.tracker) return;
    const options = Object.fromEntries(OPTION_NAMES.map((name) => [name, this[name]]));
    this.provider.setValue({ tracker, collection: { ...options, element: this } });
  }
}
