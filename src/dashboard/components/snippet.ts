import { html, type TemplateResult } from 'lit';
import { LightElement } from './light-element.js';

class Snippet extends LightElement {
  static override properties = { code: {}, outcome: { state: true } };

  code = '';
  private outcome = '';

  private async copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.code);
      this.outcome = 'Copied';
    } catch {
      // Plain-HTTP pages have no clipboard API.
      getSelection()?.selectAllChildren(this.querySelector('pre') ?? this);
      this.outcome = 'Selected: copy it with your keyboard';
    }
  }

  protected override willUpdate(changed: Map<string, unknown>): void {
    if (changed.has('code')) this.outcome = '';
  }

  protected override render(): TemplateResult {
    return html`
      <pre>${this.code}</pre>
      <p class="note"><button type="button" @click=${this.copy}>Copy</button> <span role="status">${this.outcome}</span></p>`;
  }
}

customElements.define('seenkit-snippet', Snippet);

/** Text with a button that copies it. */
export const snippet = (code: string): TemplateResult =>
  html`<seenkit-snippet .code=${code}></seenkit-snippet>`;
