import { ContextConsumer } from '@lit/context';
import type { PropertyValues } from '@lit/reactive-element';
import type { Content, Stop } from '../tracker/types.js';
import { type Scope, scopeContext } from './scope.js';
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
  private trackedIn?: Scope;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.trackedIn = undefined;
    this.stopTracking?.();
  }

  protected override updated(changed: PropertyValues): void {
    const scope = this.scope.value;
    if (!this.isConnected || (!changed.size && scope === this.trackedIn)) return;
    this.trackedIn = scope;
    this.stopTracking?.();
    this.stopTracking = scope?.tracker?.trackItem(this, this, scope.collection);
  }
}
