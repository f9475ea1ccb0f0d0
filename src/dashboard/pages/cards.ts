import { html, nothing, type TemplateResult } from 'lit';
import type { ReportName, ReportRows } from '../../protocol/reports.js';
import type { Column } from '../components/columns.js';
import { table } from '../components/table.js';
import { count } from '../format.js';
import type { Loaded } from './page.js';

interface Wording {
  title: string;
  about: string;
  /** Shown in place of a report without rows. */
  empty: string;
}

export const needsPlugin = (name: string): string =>
  `Nothing in this period. The ${name} plugin sends this data.`;

export function reportCard<Name extends ReportName>(
  { title, about, empty }: Wording,
  { rows, truncated, download }: Loaded<Name>,
  body: TemplateResult,
): TemplateResult {
  return html`
    <section class="card" aria-label=${title}>
      <header>
        <div><h2>${title}</h2><p>${about}</p></div>
        <button type="button" aria-label="Download ${title} as CSV" @click=${download}>CSV</button>
      </header>
      ${rows.length > 0 ? body : html`<p class="empty">${empty}</p>`}
      ${
        truncated
          ? html`<p class="note">Only the first ${count(rows.length)} rows are loaded here. The CSV has more.</p>`
          : nothing
      }
    </section>`;
}

export const tableCard = <Name extends ReportName>(
  wording: Wording,
  report: Loaded<Name>,
  columns: Column<ReportRows[Name]>[],
): TemplateResult => reportCard(wording, report, table(wording.title, columns, report.rows));

export const tiles = (figures: [label: string, value: string][]): TemplateResult => html`
  <dl class="tiles">
    ${figures.map(([label, value]) => html`<div class="card"><dt>${label}</dt><dd>${value}</dd></div>`)}
  </dl>`;
