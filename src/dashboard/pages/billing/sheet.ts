// The statement as it is read and printed.
import { html, nothing, type TemplateResult } from 'lit';
import { type Column, dimension, figure } from '../../components/columns.js';
import { wholeTable } from '../../components/table.js';
import { count, signedCount } from '../../format.js';
import { printPage } from '../../print.js';
import { saveCsv } from '../../save.js';
import { empty } from '../cards.js';
import type { PageContext } from '../page.js';
import { type Counts, hasAdjustment, type Line, type Statement, statementCsv, totalOf } from './statement.js';

/** A printed statement has the lines that are on screen. */
const PAGE_LINES = 1000;

const STEPS: [key: keyof Counts, short: string, long: string, meaning: string][] = [
  ['gross', 'Gross', 'Gross impressions', 'All that were recorded'],
  ['invalid', 'Invalid', 'Less invalid traffic', 'Crawlers, automated browsers, staff and blocked addresses'],
  ['unmeasured', 'Unmeasured', 'Less unmeasured', 'Reported by the page, but not measured on screen'],
  ['repeats', 'Repeats', 'Less repeats', 'The same insertion, seen again in one session'],
  ['billable', 'Billable', 'Billable impressions', 'Seen by a visitor, and counted once'],
  ['billableClicks', 'Billable clicks', 'Billable clicks', 'Billable impressions clicked within 30 minutes'],
];

export const COUNT_COLUMNS = STEPS.map(([key, short, , meaning]) => figure(key, short, count, meaning));

const ADJUSTMENT: Column<Line> = {
  key: 'later',
  label: 'Adjustment',
  hint: 'Billable impressions that arrived after the cut-off',
  numeric: true,
  value: ({ later }) => later.billable,
  show: ({ later }) => signedCount(later.billable),
};

function steps(total: Line, isAdjusted: boolean): TemplateResult {
  const figures = (key: keyof Counts): string[] =>
    isAdjusted
      ? [count(total[key]), signedCount(total.later[key]), count(total[key] + total.later[key])]
      : [count(total[key])];
  const headings = ['At the cut-off', ...(isAdjusted ? ['Adjustment', 'Adjusted'] : [])];
  const rows = STEPS.map(
    ([key, , label, meaning]) => html`
      <tr class=${key.startsWith('billable') ? 'result' : ''}>
        <th scope="row" class="text">${label} <small>${meaning}</small></th>
        ${figures(key).map((text) => html`<td class="figure">${text}</td>`)}
      </tr>`,
  );
  return html`
    <table class="steps" aria-label="From gross to billable">
      <thead><tr><td></td>${headings.map((text) => html`<th scope="col" class="figure">${text}</th>`)}</tr></thead>
      <tbody>${rows}</tbody>
    </table>`;
}

function adjustment(
  { month, adjustedTo }: Statement,
  { later }: Line,
  { calendar }: PageContext,
): TemplateResult {
  const until = calendar.moment(adjustedTo);
  return html`
    <p class="adjustment">
      <b>Adjustment:</b> ${signedCount(later.billable)} billable impressions and ${signedCount(later.billableClicks)}
      billable clicks, from events of ${month.label} that arrived between the cut-off and ${until}.
    </p>`;
}

export function statementSheet(statement: Statement, context: PageContext): TemplateResult {
  const { advertiser, site, month, timeZone, filters, cutOff, adjustedTo, linesBy, lines } = statement;
  const { calendar } = context;
  const total = totalOf(lines);
  const isAdjusted = lines.some(hasAdjustment);
  const facts = [
    ['Site', site],
    ['Period', `${calendar.date(month.from)} to ${calendar.date(month.to - 1)} (${timeZone})`],
    ['Cut-off', `Events received before ${calendar.moment(cutOff)}`],
  ];
  const name = `statement-${advertiser}-${month.id}`.replace(/[^\p{L}\p{N}]+/gu, '-');
  const table = wholeTable({
    label: 'Statement lines',
    columns: [dimension(linesBy, 'name'), ...COUNT_COLUMNS, ...(isAdjusted ? [ADJUSTMENT] : [])],
    rows: lines,
    total,
    pageRows: PAGE_LINES,
    arrangement: context.arrangement('Statement'),
  });
  return html`
    <section class="card statement" aria-label="Statement">
      <header>
        <div><p>Statement for ${month.label}</p><h2>${advertiser}</h2></div>
        <div class="buttons">
          <button type="button" aria-label="Download statement as CSV" @click=${() => saveCsv(statementCsv(statement), name)}>CSV</button>
          <button type="button" @click=${printPage}>Print</button>
        </div>
      </header>
      <dl class="facts">${facts.map(([term, text]) => html`<dt>${term}</dt><dd>${text}</dd>`)}</dl>
      ${filters.length > 0 ? html`<p class="warning">Partial: it counts only where ${filters.join(', and ')}.</p>` : nothing}
      ${provisional(month.to, cutOff, context)}
      ${steps(total, isAdjusted)}
      ${
        isAdjusted
          ? adjustment(statement, total, context)
          : html`<p class="note">No adjustment: nothing that arrived by ${calendar.moment(adjustedTo)} changes these figures.</p>`
      }
      ${lines.length > 0 ? table : empty('No impressions in this month.')}
      <p class="note">Counted by Seenkit on the site’s own collector. The figures are not audited or accredited.</p>
    </section>`;
}

export function provisional(
  end: number,
  cutOff: number,
  { viewer }: PageContext,
): TemplateResult | typeof nothing {
  if (cutOff > viewer.now)
    return html`<p class="warning">Provisional: the cut-off is in the future, so these figures can still change.</p>`;
  return cutOff < end
    ? html`<p class="warning">Provisional: the month had not ended at the cut-off.</p>`
    : nothing;
}
