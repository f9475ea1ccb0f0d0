import type { ReportRows } from '../../protocol/reports.js';
import { expandable, figure, text } from '../components/columns.js';
import { needsPlugin } from './cards.js';
import { COUNT } from './measures.js';
import { OF_ANY_EVENT, type Page } from './page.js';
import { reportTable } from './report-table.js';

export const errors: Page = {
  id: 'errors',
  title: 'Errors',
  ranged: true,
  compares: true,
  kinds: OF_ANY_EVENT,
  load: async (context) => ({
    figures: await reportTable(context, {
      title: 'Errors',
      about: 'Open one for the page and stack of its latest occurrence',
      empty: needsPlugin('errors'),
      report: 'errors',
      columns: [
        expandable<ReportRows['errors']>(text('message', 'Message'), ({ url, stack }) =>
          `${url}\n\n${stack}`.trim(),
        ),
        COUNT,
        figure('sessions', 'Sessions'),
        figure('lastSeen', 'Last seen', context.calendar.dateTime),
      ],
    }),
  }),
};
