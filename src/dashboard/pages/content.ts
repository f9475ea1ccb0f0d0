import { html, type TemplateResult } from 'lit';
import { figure, text } from '../components/columns.js';
import { allOrOneOf, select } from '../components/select.js';
import { count, duration, percent } from '../format.js';
import { navigate } from '../route.js';
import { tableCard } from './cards.js';
import { ACTIONS, CTR, IMPRESSIONS, positionCard } from './charts.js';
import { grouping } from './grouping.js';
import type { Loaded, Page } from './page.js';

const WORDING = {
  title: 'Content',
  about: 'What was seen, and what came of it',
  empty: 'No items in this period.',
};

const MEASURES = [
  IMPRESSIONS,
  figure('viewers', 'Viewers', count, 'Different visitors who saw it'),
  ACTIONS,
  CTR,
  figure('dwellMs', 'Dwell', duration, 'Mean visible time; needs the dwell option'),
  figure('seenRate', 'Seen rate', percent, 'The share of renders that were seen; needs the renders option'),
];

export const contentCard = (report: Loaded<'content'>): TemplateResult =>
  tableCard(WORDING, report, [text('contentId', 'Item'), text('collection', 'Collection'), ...MEASURES]);

export const content: Page = {
  id: 'content',
  title: 'Content',
  ranged: true,
  async load(context) {
    const { report, route } = context;
    const { collection } = route;
    const { control, chosen } = grouping(context);
    const everything = report('content');
    const items = chosen
      ? report('content-groups', { ...chosen.query, collection }).then((groups) =>
          tableCard(WORDING, groups, [text('group', chosen.field), ...MEASURES]),
        )
      : (collection ? report('content', { collection }) : everything).then(contentCard);
    const [{ rows }, itemCard, positions] = await Promise.all([
      everything,
      items,
      report('positions', { collection }),
    ]);
    const collections = allOrOneOf('All collections', new Set(rows.map((row) => row.collection).sort()));
    return html`
      <div class="controls">
        ${select('Collection', collections, collection ?? '', (id) => navigate({ collection: id }))}${control}
      </div>
      ${itemCard}${positionCard(positions)}`;
  },
};
