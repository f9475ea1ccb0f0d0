import { html } from 'lit';
import { text } from '../components/columns.js';
import { count } from '../format.js';
import { tiles } from './cards.js';
import { COUNT } from './measures.js';
import type { Page } from './page.js';
import { reportTable } from './report-table.js';

const OUTCOMES = {
  stored: 'Events stored',
  dropped: 'Events dropped by browsers',
  rejected: 'Events rejected here',
  refused: 'Requests refused here',
};

export const delivery: Page = {
  id: 'delivery',
  title: 'Delivery',
  ranged: true,
  compares: true,
  kinds: ['time'],
  async load(context) {
    const [{ rows }, outcomes] = await Promise.all([
      context.report('delivery'),
      reportTable(context, {
        title: 'Outcomes',
        about: 'How long stored events took to arrive, and why the others were not kept',
        empty: 'Nothing was sent in this period.',
        report: 'delivery',
        columns: [text('outcome', 'Outcome'), text('reason', 'Detail'), COUNT],
      }),
    ]);
    const total = (outcome: string): number =>
      rows.reduce((sum, row) => sum + (row.outcome === outcome ? row.count : 0), 0);
    const totals = tiles(Object.entries(OUTCOMES).map(([outcome, label]) => [label, count(total(outcome))]));
    return { figures: html`${totals}${outcomes}` };
  },
};
