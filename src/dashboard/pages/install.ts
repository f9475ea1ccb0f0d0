import { html, nothing } from 'lit';
import { collectorUrl } from '../client.js';
import { snippet } from '../components/snippet.js';
import { figuresCard, pickerCard } from './bookmarklets.js';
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

export const install: Page = {
  id: 'install',
  title: 'Install',
  ranged: false,
  live: true,
  kinds: [],
  closedTo: 'readers',
  async load(context) {
    const { hasEvents, apiKeys } = context.viewer.setup;
    const site = context.route.site ?? apiKeys[0] ?? '';
    const figures = html`
      <section class="card install">
        <h2>${hasEvents ? 'Add Seenkit to a page' : 'No events yet'}</h2>
        <ol>
          <li><p>Paste this into the page’s <code>&lt;head&gt;</code>.</p>${snippet(scriptTag(site))}</li>
          <li><p>Give each item an id, or use the picker below.</p>${snippet(MARKUP)}</li>
          <li>
            <p>
              Open the page and look at an item for a second.
              ${hasEvents ? 'It shows up under Live.' : 'The reports appear here with the first event.'}
            </p>
          </li>
        </ol>
      </section>
      <div class="install">${pickerCard(site)}</div>
      ${hasEvents ? html`<div class="install">${figuresCard(context, site)}</div>` : nothing}`;
    return { figures };
  },
};
