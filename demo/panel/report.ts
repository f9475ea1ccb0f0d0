import { html, render, type TemplateResult } from 'lit';
import type { Tracker } from 'seenkit';
import { byId } from '../dom.js';
import type { ContentRow } from '../server/collector.js';

const REFRESH_MS = 1500;
const MAX_ROWS = 50;

const row = ({ collection, contentId, impressions, actions, ctr }: ContentRow): TemplateResult => html`
  <tr>
    <td>${contentId} <small>${collection}</small></td>
    <td>${impressions}</td><td>${actions}</td><td>${Math.round(ctr * 100)}%</td>
  </tr>`;

const table = (rows: ContentRow[]): TemplateResult => html`
  <table class="report">
    <thead><tr><th>Item</th><th>Seen</th><th>Actions</th><th>CTR</th></tr></thead>
    <tbody>${rows.slice(0, MAX_ROWS).map(row)}</tbody>
  </table>`;

let shownKeys = new Set<string>();

/** Puts what has just changed on top, so that the rows in sight are about the cards in sight. */
function latestFirst(rows: ContentRow[]): ContentRow[] {
  const current = new Map(
    rows.map((row) => [`${row.collection} ${row.contentId} ${row.impressions} ${row.actions}`, row]),
  );
  const changed = [...current.keys()].filter((key) => !shownKeys.has(key));
  shownKeys = new Set([...changed, ...[...shownKeys].filter((key) => current.has(key))]);
  return [...shownKeys].flatMap((key) => current.get(key) ?? []);
}

async function loadReport(tracker: Tracker): Promise<TemplateResult> {
  try {
    const rows = (await (await fetch('/api/report')).json()) as ContentRow[];
    if (rows.length > 0) return table(latestFirst(rows));
    return tracker.getConsent() === 'full'
      ? html`<p>Nothing stored yet. Rest on a card for a moment.</p>`
      : html`<p>Nothing stored yet. Impressions are sent once you choose “Allow all”.</p>`;
  } catch {
    return html`<p>The collector is not answering. Events stay queued in this browser until it does.</p>`;
  }
}

export async function startReport(tracker: Tracker): Promise<void> {
  if (!document.hidden) render(await loadReport(tracker), byId('report'));
  setTimeout(() => startReport(tracker), REFRESH_MS);
}
