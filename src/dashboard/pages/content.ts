import { html, type TemplateResult } from 'lit';
import { dimension } from '../components/columns.js';
import { valueSelect } from '../controls/value-select.js';
import { positionCard } from './charts.js';
import { grouping } from './grouping.js';
import { CONTENT_MEASURES } from './measures.js';
import type { Page, PageContext } from './page.js';
import { reportTable } from './report-table.js';
import { valuesSeen } from './values.js';

const WORDING = {
  title: 'Content',
  about: 'What was seen, and what came of it. Click a row to filter by it',
  empty: 'No items in this period.',
};

export const contentCard = (context: PageContext): Promise<TemplateResult> =>
  reportTable(context, {
    ...WORDING,
    report: 'content',
    columns: [dimension('contentId'), dimension('collection'), ...CONTENT_MEASURES],
  });

export const content: Page = {
  id: 'content',
  title: 'Content',
  ranged: true,
  compares: true,
  async load(context) {
    const { control, chosen } = grouping(context);
    const [items, positions, collections] = await Promise.all([
      chosen
        ? reportTable(context, {
            ...WORDING,
            report: 'content-groups',
            query: chosen.query,
            columns: [chosen.column, ...CONTENT_MEASURES],
          })
        : contentCard(context),
      positionCard(context),
      valuesSeen(context, 'collection'),
    ]);
    return {
      controls: html`${valueSelect('Collection', 'All collections', 'collection', collections)}${control}`,
      figures: html`${items}${positions}`,
    };
  },
};
