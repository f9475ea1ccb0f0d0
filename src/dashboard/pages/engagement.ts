import { type Column, dimension, figure } from '../components/columns.js';
import { duration, percent } from '../format.js';
import { grouping } from './grouping.js';
import { VIEWS } from './measures.js';
import { OF_ANY_EVENT, type Page } from './page.js';
import { reportTable } from './report-table.js';

const WORDING = {
  title: 'Pages',
  about: 'Times and depth are means for a view, and come from the engagement plugin',
  empty: 'No views in this period.',
};

const PAGE: Column<{ page: string }> = {
  ...dimension('page'),
  // A view without a URL is listed under its content id.
  filter: ({ page }) => ({
    dimension: page === '' || page.includes('/') ? 'page' : 'contentId',
    value: page,
  }),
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
  compares: true,
  kinds: [...OF_ANY_EVENT, 'content'],
  async load(context) {
    const { control, chosen } = grouping(context);
    const figures = await (chosen
      ? reportTable(context, {
          ...WORDING,
          report: 'page-groups',
          query: chosen.query,
          columns: [chosen.column, ...MEASURES],
        })
      : reportTable(context, { ...WORDING, report: 'pages', columns: [PAGE, ...MEASURES] }));
    return { controls: control, figures };
  },
};
