import { html } from 'lit';
import { figure, text } from '../components/columns.js';
import { duration, percent } from '../format.js';
import { tableCard } from './cards.js';
import { VIEWS } from './charts.js';
import { grouping } from './grouping.js';
import type { Page } from './page.js';

const WORDING = {
  title: 'Pages',
  about: 'Times and depth are means for a view, and come from the engagement plugin',
  empty: 'No views in this period.',
};

const MEASURES = [
  VIEWS,
  figure('visitors', 'Visitors'),
  figure('activeMs', 'Active time', duration),
  figure('durationMs', 'Total time', duration),
  figure('scrollDepth', 'Scroll depth', (depth) => percent(depth / 100)),
];

export const engagement: Page = {
  id: 'engagement',
  title: 'Engagement',
  ranged: true,
  async load(context) {
    const { control, chosen } = grouping(context);
    const card = chosen
      ? tableCard(WORDING, await context.report('page-groups', chosen.query), [
          text('group', chosen.field),
          ...MEASURES,
        ])
      : tableCard(WORDING, await context.report('pages'), [text('page', 'Page'), ...MEASURES]);
    return html`<div class="controls">${control}</div>${card}`;
  },
};
