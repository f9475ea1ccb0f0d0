import { html, type TemplateResult } from 'lit';
import { collectorUrl } from '../client.js';
import { LightElement } from '../components/light-element.js';
import type { Page } from './page.js';

const MARKUP = `<ul data-seen-collection="home">
  <li data-seen-id="lamp">
    <a href="/lamp">Lamp</a>
    <button data-seen-action="add-to-cart">Add</button>
  </li>
</ul>`;

const attribute = (value: string): string => value.replaceAll('&', '&amp;').replaceAll('"', '&quot;');

const scriptTag = (apiKey: string): string => `<script defer src="${collectorUrl('/seenkit.js')}"
        data-endpoint="${collectorUrl('/v1/events')}"
        data-api-key="${attribute(apiKey)}"></script>`;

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

  protected override render(): TemplateResult {
    return html`
      <pre>${this.code}</pre>
      <p class="note"><button type="button" @click=${this.copy}>Copy</button> <span role="status">${this.outcome}</span></p>`;
  }
}

customElements.define('seenkit-snippet', Snippet);

export const install: Page = {
  id: 'install',
  title: 'Install',
  ranged: false,
  live: true,
  load: async ({ setup, route }) => html`
    <section class="card install">
      <h2>${setup.hasEvents ? 'Add Seenkit to a page' : 'No events yet'}</h2>
      <ol>
        <li>
          <p>Paste this into the page’s <code>&lt;head&gt;</code>.</p>
          <seenkit-snippet .code=${scriptTag(route.site ?? setup.apiKeys[0] ?? '')}></seenkit-snippet>
        </li>
        <li>
          <p>Give each item an id.</p>
          <seenkit-snippet .code=${MARKUP}></seenkit-snippet>
        </li>
        <li>
          <p>
            Open the page and look at an item for a second.
            ${setup.hasEvents ? 'It shows up under Live.' : 'The reports appear here with the first event.'}
          </p>
        </li>
      </ol>
    </section>`,
};
