import { html, nothing, type TemplateResult } from 'lit';
import { type ReportName, type ReportQuery, ROUTES } from '../../protocol/reports.js';
import { saveCsv } from '../save.js';
import type { PageContext } from './page.js';

export interface Wording {
  title: string;
  about: string;
}

export const needsPlugin = (name: string): string =>
  `Nothing in this period. The ${name} plugin sends this data.`;

export const empty = (text: string | TemplateResult): TemplateResult => html`<p class="empty">${text}</p>`;

export const card = (
  { title, about }: Wording,
  body: TemplateResult,
  buttons: TemplateResult | typeof nothing = nothing,
): TemplateResult => html`
  <section class="card" aria-label=${title}>
    <header><div><h2>${title}</h2><p>${about}</p></div>${buttons}</header>
    ${body}
  </section>`;

/** Saves a report for the chosen period and filters, without the screen's limit on rows. */
export function csvButton(
  { act, query }: PageContext,
  title: string,
  name: ReportName,
  changes?: ReportQuery,
): TemplateResult {
  const download = (): Promise<void> =>
    act(async (client) => {
      const file = await client.file(`${ROUTES.reports}/${name}`, { ...query, ...changes, format: 'csv' });
      saveCsv(file, `seenkit-${name}`);
    });
  return html`<button type="button" aria-label="Download ${title} as CSV" @click=${download}>CSV</button>`;
}

export type Tile = [label: string, value: string, change?: TemplateResult];

export const tiles = (figures: Tile[]): TemplateResult => html`
  <dl class="tiles">
    ${figures.map(
      ([label, value, change]) =>
        html`<div class="card"><dt>${label}</dt><dd>${value}</dd>${change && html`<dd>${change}</dd>`}</div>`,
    )}
  </dl>`;
