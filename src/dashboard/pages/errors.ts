import type { ReportRows } from '../../protocol/reports.js';
import { expandable, figure, text } from '../components/columns.js';
import { dateTime } from '../format.js';
import { needsPlugin, tableCard } from './cards.js';
import type { Page } from './page.js';

const WORDING = {
  title: 'Errors',
  about: 'Open one for the page and stack of its latest occurrence',
  empty: needsPlugin('errors'),
};

export const errors: Page = {
  id: 'errors',
  title: 'Errors',
  ranged: true,
  load: async ({ report }) =>
    tableCard(WORDING, await report('errors'), [
      expandable<ReportRows['errors']>(text('message', 'Message'), ({ url, stack }) =>
        `${url}\n\n${stack}`.trim(),
      ),
      figure('count', 'Count'),
      figure('sessions', 'Sessions'),
      figure('lastSeen', 'Last seen', dateTime),
    ]),
};
