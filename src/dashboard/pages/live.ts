import { html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { StoredEvent } from '../../protocol/reports.js';
import type { Calendar } from '../calendar.js';
import { periodOf } from '../period.js';
import { card, empty } from './cards.js';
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

const line = (event: StoredEvent, { clock }: Calendar): TemplateResult => html`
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
  kinds: [],
  closedTo: 'readers',
  async load(context) {
    const { client, route, calendar, viewer } = context;
    const [{ events }, traffic] = await Promise.all([
      client.latest(route.site),
      trafficCard(context, periodOf({ range: '1h' }, calendar, viewer.now)),
    ]);
    const lines = repeat(
      events,
      ({ id }) => id,
      (event) => line(event, calendar),
    );
    const latest = card(
      { title: 'Latest events', about: 'Last to arrive first. Open one to see all that is stored' },
      events.length > 0 ? html`<ol class="events">${lines}</ol>` : empty('Waiting for events.'),
    );
    return { figures: html`${traffic}${latest}` };
  },
};
