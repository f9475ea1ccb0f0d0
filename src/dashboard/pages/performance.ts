import { html, type TemplateResult } from 'lit';
import type { ReportRows } from '../../protocol/reports.js';
import { figure, text } from '../components/columns.js';
import { count, decimal, duration, percent } from '../format.js';
import { needsPlugin, reportCard, tableCard } from './cards.js';
import type { Page } from './page.js';

const VITAL_NAMES = new Map([
  ['LCP', 'Largest paint'],
  ['INP', 'Input to next paint'],
  ['CLS', 'Layout shift'],
  ['FCP', 'First paint'],
  ['TTFB', 'First byte'],
]);

const PERCENTILES = [
  figure('count', 'Count'),
  figure('p50Ms', 'Median', duration),
  figure('p75Ms', 'p75', duration),
  figure('p95Ms', 'p95', duration),
];

function vital({ name, p75, samples, good, needsImprovement, poor }: ReportRows['vitals']): TemplateResult {
  // Widths go through the style property, because the Content Security Policy forbids the attribute.
  const bars = [good, needsImprovement, poor].map((share) => html`<i .style=${`flex-grow: ${share}`}></i>`);
  return html`
    <div>
      <dt><b>${name}</b> ${VITAL_NAMES.get(name)}</dt>
      <dd>${name === 'CLS' ? decimal(p75) : duration(p75)}</dd>
      <dd class="ratings" role="img" aria-label="${good} good, ${needsImprovement} need improvement, ${poor} poor">
        ${bars}
      </dd>
      <dd class="note">${percent(good / samples)} good of ${count(samples)}</dd>
    </div>`;
}

export const performance: Page = {
  id: 'performance',
  title: 'Performance',
  ranged: true,
  async load({ report }) {
    const [vitals, requests, timers] = await Promise.all([
      report('vitals'),
      report('requests'),
      report('timers'),
    ]);
    return html`
      ${reportCard(
        { title: 'Web vitals', about: 'At the 75th percentile', empty: needsPlugin('vitals') },
        vitals,
        html`<dl class="tiles">${vitals.rows.map(vital)}</dl>`,
      )}
      ${tableCard({ title: 'Requests', about: 'Slowest first', empty: needsPlugin('network') }, requests, [
        text('url', 'URL'),
        text('method', 'Method'),
        figure('failures', 'Failures', count, 'No response, or a status of 400 or above'),
        ...PERCENTILES,
      ])}
      ${tableCard(
        { title: 'Timers', about: 'Loads, views and user actions', empty: needsPlugin('timers') },
        timers,
        [
          text('name', 'Name'),
          text('kind', 'Kind'),
          ...PERCENTILES,
          figure('interactiveP75Ms', 'Interactive p75', duration),
        ],
      )}`;
  },
};
