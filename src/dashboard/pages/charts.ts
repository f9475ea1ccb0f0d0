import type { TemplateResult } from 'lit';
import { chart } from '../components/chart.js';
import { figure } from '../components/columns.js';
import { table } from '../components/table.js';
import { compact, count, date, dateTime, day, percent, shortClock } from '../format.js';
import { fillGaps, INTERVAL_MS, type Period } from '../period.js';
import { reportCard } from './cards.js';
import type { Loaded } from './page.js';

export const CTR = figure('ctr', 'CTR', percent, 'The share of impressions whose link was followed');
export const IMPRESSIONS = figure('impressions', 'Impressions');
export const ACTIONS = figure('actions', 'Actions');
export const CLICKS = figure('clicks', 'Clicks', count, 'Impressions whose link was followed');
export const VIEWS = figure('views', 'Views');

const clockOrDay = (time: number): string =>
  new Date(time).setHours(0, 0, 0, 0) === time ? day(time) : shortClock(time);

export function trafficCard(report: Loaded<'timeseries'>, period: Period): TemplateResult {
  const { interval } = period;
  const points = fillGaps(report.rows, period, Date.now());
  const exact = interval === 'day' ? date : dateTime;
  const measures = [IMPRESSIONS, ACTIONS, VIEWS];
  return reportCard(
    { title: 'Traffic', about: `By ${interval}, in your time zone`, empty: 'No traffic in this period.' },
    report,
    chart(
      {
        name: `traffic by ${interval}`,
        x: {
          label: 'Time',
          values: points.map(({ time }) => time),
          minStepMs: INTERVAL_MS[interval],
          tick: interval === 'day' ? day : clockOrDay,
          exact,
        },
        y: { tick: compact, exact: count },
        series: measures.map(({ label, value }) => ({
          label,
          values: points.map((point) => Number(value(point))),
        })),
      },
      table('Traffic', [figure('time', 'Time', exact), ...measures, CTR], report.rows),
    ),
  );
}

/** Further down, a single click on a rarely seen position would dwarf the curve. */
const CHARTED_POSITIONS = 50;

export function positionCard(report: Loaded<'positions'>): TemplateResult {
  const charted = report.rows.slice(0, CHARTED_POSITIONS);
  const cut = charted.length < report.rows.length ? `; the chart shows the first ${CHARTED_POSITIONS}` : '';
  return reportCard(
    {
      title: 'CTR by position',
      about: `Position 0 is a collection’s first item${cut}`,
      empty: 'No impressions with a position in this period.',
    },
    report,
    chart(
      {
        name: 'CTR by position',
        x: { label: 'Position', values: charted.map(({ position }) => position), tick: count, exact: count },
        y: { tick: percent, exact: percent, isRate: true },
        series: [{ label: 'CTR', values: charted.map(({ ctr }) => ctr) }],
      },
      table('CTR by position', [figure('position', 'Position'), IMPRESSIONS, CLICKS, CTR], report.rows),
    ),
  );
}
