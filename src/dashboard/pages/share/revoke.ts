import { html, nothing, type TemplateResult } from 'lit';
import { LightElement } from '../../components/light-element.js';

/** Asks once more, since a revoked link cannot be brought back. */
class RevokeButton extends LightElement {
  static override properties = { name: {}, isAsking: { state: true } };

  name = '';
  revoke?: () => void;
  private isAsking = false;

  private toggle(): void {
    this.isAsking = !this.isAsking;
  }

  protected override render(): TemplateResult {
    const verb = this.isAsking ? 'Keep' : 'Revoke';
    return html`
      <button type="button" aria-label="${verb} ${this.name}" @click=${this.toggle}>${verb}</button>
      ${this.isAsking ? html`<button type="button" class="danger" @click=${() => this.revoke?.()}>Revoke for good</button>` : nothing}`;
  }
}

customElements.define('seenkit-revoke', RevokeButton);
