import { ContextConsumer } from '@lit/context';
import type { Content, Stop } from '../tracker/types.js';
import { scopeContext } from './scope.js';
import { attributesFor, Wrapper } from './wrapper.js';

export interface SeenItem extends Omit<Content, 'collection'> {}

/**
 * One piece of content to be measured.
 *
 * @tagname seen-item
 * @fires seen-impression - When the item counts. `detail` is the impression event.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: Lit defines the fields from `properties`
export class SeenItem extends Wrapper {
  static override properties = attributesFor(['contentId', 'insertionId', 'position', 'properties']);

  private readonly scope = new ContextConsumer(this, { context: scopeContext, subscribe: true });
  private stopTracking?: Stop;

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopTracking?.();
  }

  protected override updated(): void {
    this.stopTracking?.();
    const { tracker, collection } = this.scope.value ?? {};
    if (this.isConnected) this.stopTracking = tracker?.trackItem(this, this, collection);
  }
}
