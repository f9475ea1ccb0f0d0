import { ContextConsumer } from '@lit/context';
import type { Content, Stop } from '../tracker/types.js';
import { attributesFor, scopeContext, Wrapper } from './scope.js';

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

  protected override firstUpdated(): void {
    const slot = this.renderRoot.lastChild as HTMLSlotElement;
    // Bare text has no box to observe, so the slot lends it one.
    const fitSlot = (): void => {
      slot.style.display = !this.firstElementChild && this.textContent.trim() ? 'inline' : '';
    };
    slot.onslotchange = fitSlot;
    fitSlot();
  }

  protected override updated(): void {
    this.stopTracking?.();
    const { tracker, collection } = this.scope.value ?? {};
    if (this.isConnected) this.stopTracking = tracker?.trackItem(this, this, collection);
  }
}
