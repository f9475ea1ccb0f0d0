import { html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { StoredEvent } from '../../protocol/reports.js';
import { clock } from '../format.js';
import { periodOf } from '../period.js';
import { trafficCard } from './charts.js';
import type { Page } from './page.js';

/** Read from any event, so that types from newer clients get a useful line too. */
const TELLING_FIELDS = [
  'name',
  'message',
  'reason',
  'contentId',
  'collection',
  'rating',
  'method',
  'url',
  'status',
];

function describe(event: object): string {
  const fields = new Map<string, unknown>(Object.entries(event));
  return TELLING_FIELDS.map((field) => fields.get(field))
    .filter((value) => typeof value === 'number' || (typeof value === 'string' && value !== ''))
    .join(' · ');
}

const line = (event: StoredEvent): TemplateResult => html`
  <li>
    <details>
      <summary>
        <time>${clock(event.received.at)}</time>
        <b data-type=${event.type}>${event.type}</b>
        <span>${describe(event)}</span>
      </summary>
      <pre>${JSON.stringify(event, null, 2)}</pre>
    </details>
  </li>`;

export const live: Page = {
  id: 'live',
  title: 'Live',
  ranged: false,
  live: true,
  async load({ client, report, route }) {
    const lastHour = periodOf({ range: '1h' }, Date.now());
    const [{ events }, traffic] = await Promise.all([
      client.latest(route.site),
      report('timeseries', lastHour),
    ]);
    return html`
      ${trafficCard(traffic, lastHour)}
      <section class="card" aria-label="Latest events">
        <header><div><h2>Latest events</h2><p>Last to arrive first. Open one to see all that is stored</p></div></header>
        ${
          events.length > 0
            ? html`<ol class="events">${repeat(events, ({ id }) => id, line)}</ol>`
            : html`<p class="empty">Waiting for events.</p>`
        }
      </section>`;
  },
};
