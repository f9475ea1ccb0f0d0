import { html } from 'lit';
import { figure, text } from '../components/columns.js';
import { count } from '../format.js';
import { tableCard, tiles } from './cards.js';
import type { Page } from './page.js';

const OUTCOMES = {
  stored: 'Events stored',
  dropped: 'Events dropped by browsers',
  rejected: 'Events rejected here',
  refused: 'Requests refused here',
};

const WORDING = {
  title: 'Outcomes',
  about: 'How long stored events took to arrive, and why the others were not kept',
  empty: 'Nothing was sent in this period.',
};

export const delivery: Page = {
  id: 'delivery',
  title: 'Delivery',
  ranged: true,
  async load({ report }) {
    const outcomes = await report('delivery', { limit: undefined });
    const total = (outcome: string): number =>
      outcomes.rows.reduce((sum, row) => sum + (row.outcome === outcome ? row.count : 0), 0);
    return html`
      ${tiles(Object.entries(OUTCOMES).map(([outcome, label]) => [label, count(total(outcome))]))}
      ${tableCard(WORDING, outcomes, [text('outcome', 'Outcome'), text('reason', 'Detail'), figure('count', 'Count')])}`;
  },
};
