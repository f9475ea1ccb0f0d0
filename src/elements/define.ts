import { ContextProvider } from '@lit/context';
import { scopeContext } from './scope.js';
import { SeenAction } from './seen-action.js';
import { SeenCollection } from './seen-collection.js';
import { SeenItem } from './seen-item.js';
import { SeenTracker } from './seen-tracker.js';
import { defineInSlices } from './wrapper.js';

/** Defines the elements, unless another copy of the library has. */
export function defineElements(): void {
  if (customElements.get('seen-item')) return;
  // The last resort for every element: the script tag's tracker, whenever that loads. As it answers all requests,
  // it can also hand them over to a provider that appears later.
  const pageScope = new ContextProvider(document.documentElement, {
    context: scopeContext,
    initialValue: {},
  });
  window.seenkitReady ??= [];
  window.seenkitReady.push((tracker) => pageScope.setValue({ tracker }));

  customElements.define('seen-tracker', SeenTracker);
  customElements.define('seen-collection', SeenCollection);
  defineInSlices('seen-item', SeenItem);
  defineInSlices('seen-action', SeenAction);
}
