import { html, type TemplateResult } from 'lit';
import type { ReportRows } from '../../protocol/reports.js';
import { change } from '../components/change.js';
import { compared, figure, text } from '../components/columns.js';
import { count, decimal, duration, percent } from '../format.js';
import { card, csvButton, empty, needsPlugin } from './cards.js';
import { COUNT } from './measures.js';
import { OF_ANY_EVENT, type Page } from './page.js';
import { reportTable } from './report-table.js';

const VITAL_NAMES = new Map([
  ['LCP', 'Largest paint'],
  ['INP', 'Input to next paint'],
  ['CLS', 'Layout shift'],
  ['FCP', 'First paint'],
  ['TTFB', 'First byte'],
]);

const PERCENTILES = [
  COUNT,
  figure('p50Ms', 'Median', duration),
  compared(figure('p75Ms', 'p75', duration), 'level'),
  figure('p95Ms', 'p95', duration),
];

function vital(row: ReportRows['vitals'], previous: ReportRows['vitals'][] = []): TemplateResult {
  const { name, p75, samples, good, needsImprovement, poor } = row;
  const format = name === 'CLS' ? decimal : duration;
  const before = previous.find((old) => old.name === name)?.p75;
  // Widths go through the style property, because the Content Security Policy forbids the attribute.
  const bars = [good, needsImprovement, poor].map((share) => html`<i .style=${`flex-grow: ${share}`}></i>`);
  return html`
    <div>
      <dt><b>${name}</b> ${VITAL_NAMES.get(name)}</dt>
      <dd>${format(p75)} ${change('level', p75, before, format)}</dd>
      <dd>
        <div class="ratings" role="img" aria-label="${good} good, ${needsImprovement} need improvement, ${poor} poor">
          ${bars}
        </div>
      </dd>
      <dd class="note">${percent(good / samples)} good of ${count(samples)}</dd>
    </div>`;
}

export const performance: Page = {
  id: 'performance',
  title: 'Performance',
  ranged: true,
  compares: true,
  kinds: OF_ANY_EVENT,
  async load(context) {
    const { report, previous } = context;
    const [{ rows }, before, requests, timers] = await Promise.all([
      report('vitals'),
      previous && report('vitals', previous),
      reportTable(context, {
        title: 'Requests',
        about: 'Slowest first',
        empty: needsPlugin('network'),
        report: 'requests',
        columns: [
          text('url', 'URL'),
          text('method', 'Method'),
          figure('failures', 'Failures', count, 'No response, or a status of 400 or above'),
          ...PERCENTILES,
        ],
      }),
      reportTable(context, {
        title: 'Timers',
        about: 'Loads, views and user actions',
        empty: needsPlugin('timers'),
        report: 'timers',
        columns: [
          text('name', 'Name'),
          text('kind', 'Kind'),
          ...PERCENTILES,
          figure('interactiveP75Ms', 'Interactive p75', duration),
        ],
      }),
    ]);
    const vitals = card(
      { title: 'Web vitals', about: 'At the 75th percentile' },
      rows.length > 0
        ? html`<dl class="tiles">${rows.map((row) => vital(row, before?.rows))}</dl>`
        : empty(needsPlugin('vitals')),
      csvButton(context, 'Web vitals', 'vitals'),
    );
    return { figures: html`${vitals}${requests}${timers}` };
  },
};
