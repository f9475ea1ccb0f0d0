import { html } from 'lit';
import type { TrafficMeasures } from '../../protocol/reports.js';
import { change } from '../components/change.js';
import { NOTHING } from '../components/columns.js';
import { picksItems } from '../filters.js';
import { count, percent } from '../format.js';
import { type Tile, tiles } from './cards.js';
import { positionCard, trafficCard } from './charts.js';
import { contentCard } from './content.js';
import type { Page } from './page.js';

type Total = [keyof TrafficMeasures, string];

const IMPRESSIONS: Total = ['impressions', 'Impressions'];
const RESPONSE: Total[] = [
  ['ctr', 'CTR'],
  ['actions', 'Actions'],
];
const ITEM_TOTALS: Total[] = [IMPRESSIONS, ['clicks', 'Clicks'], ...RESPONSE];
const SITE_TOTALS: Total[] = [
  IMPRESSIONS,
  ...RESPONSE,
  ['views', 'Views'],
  ['sessions', 'Sessions'],
  ['visitors', 'Visitors'],
];

export const overview: Page = {
  id: 'overview',
  title: 'Overview',
  ranged: true,
  compares: true,
  async load(context) {
    const { report, period, previous, viewer, filters } = context;
    const [summary, before, traffic, positions, items] = await Promise.all([
      report('summary'),
      previous && report('summary', previous),
      trafficCard(context, period),
      positionCard(context),
      contentCard(context),
    ]);
    const offered = picksItems([...viewer.bounds, ...filters]) ? ITEM_TOTALS : SITE_TOTALS;
    const totals = offered.map(([key, label]): Tile => {
      const [kind, format] = key === 'ctr' ? (['rate', percent] as const) : (['count', count] as const);
      const [now, then] = [summary.rows[0]?.[key] ?? 0, before?.rows[0]];
      if (kind === 'rate' && !summary.rows[0]?.impressions) return [label, NOTHING];
      if (!then || (kind === 'rate' && then.impressions === 0)) return [label, format(now)];
      const since =
        then[key] === 0
          ? html`<small>was 0</small>`
          : html`${change(kind, now, then[key], format)} <small>from ${format(then[key])}</small>`;
      return [label, format(now), since];
    });
    return { figures: html`${tiles(totals)}<div class="pair">${traffic}${positions}</div>${items}` };
  },
};
