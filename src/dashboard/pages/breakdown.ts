import { html } from 'lit';
import { dimension } from '../components/columns.js';
import { dimensionSelect } from '../controls/dimension-select.js';
import { isSequence, labelOf } from '../dimensions.js';
import { navigate } from '../route.js';
import { CLICKS, CONTENT_MEASURES } from './measures.js';
import type { Page } from './page.js';
import { reportTable } from './report-table.js';

const MEASURES = [...CONTENT_MEASURES.slice(0, 3), CLICKS, ...CONTENT_MEASURES.slice(3)];

export const breakdown: Page = {
  id: 'breakdown',
  title: 'Breakdown',
  ranged: true,
  compares: true,
  async load(context) {
    const by = (context.route.by ?? 'collection').split(',');
    const [first = '', second = ''] = by;
    const [names, figures] = await Promise.all([
      context.dimensions(),
      reportTable(context, {
        title: 'Breakdown',
        about: `By ${by.map(labelOf).join(' and ')}. Click a row to filter by it`,
        empty: 'No impressions in this period.',
        report: 'breakdown',
        query: {
          sort: isSequence(first) ? first : undefined,
          by: by.join(),
          measures: MEASURES.map(({ key }) => key).join(),
        },
        columns: [...by.map((name) => dimension(name)), ...MEASURES],
      }),
    ]);
    const choose = (...chosen: string[]): void =>
      navigate({ by: [...new Set(chosen)].filter(Boolean).join() });
    const others = names.filter((name) => name !== first);
    return {
      controls: html`
        ${dimensionSelect('Break down by', names, first, (name) => choose(name, second))}
        ${dimensionSelect('Then by', others, second, (name) => choose(first, name), 'Nothing')}`,
      figures,
    };
  },
};
