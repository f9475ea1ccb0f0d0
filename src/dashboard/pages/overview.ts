import { html } from 'lit';
import { count, percent } from '../format.js';
import { tiles } from './cards.js';
import { positionCard, trafficCard } from './charts.js';
import { contentCard } from './content.js';
import type { Page } from './page.js';

export const overview: Page = {
  id: 'overview',
  title: 'Overview',
  ranged: true,
  async load({ report, period }) {
    const [summary, traffic, positions, items] = await Promise.all([
      report('summary'),
      report('timeseries', { ...period, limit: undefined }),
      report('positions'),
      report('content'),
    ]);
    const totals = summary.rows.map((row) =>
      tiles([
        ['Impressions', count(row.impressions)],
        ['CTR', percent(row.ctr)],
        ['Actions', count(row.actions)],
        ['Views', count(row.views)],
        ['Sessions', count(row.sessions)],
        ['Visitors', count(row.visitors)],
      ]),
    );
    return html`
      ${totals}
      <div class="pair">${trafficCard(traffic, period)}${positionCard(positions)}</div>
      ${contentCard(items)}`;
  },
};
