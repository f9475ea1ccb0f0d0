import type { TemplateResult } from 'lit';
import { type ChartSpec, chart } from '../components/chart.js';
import { dimension, figure } from '../components/columns.js';
import { wholeTable } from '../components/table.js';
import { narrowedTo, picksItems } from '../filters.js';
import { compact, count, percent } from '../format.js';
import { fillGaps, INTERVAL_MS, type Period } from '../period.js';
import { navigate } from '../route.js';
import { card, csvButton, empty } from './cards.js';
import { ACTIONS, CLICKS, CTR, IMPRESSIONS, VIEWS } from './measures.js';
import type { PageContext } from './page.js';

export async function trafficCard(context: PageContext, period: Period): Promise<TemplateResult> {
  const { report, calendar, viewer, previous, filters } = context;
  const { interval } = period;
  const [{ rows }, before] = await Promise.all([
    report('timeseries', period),
    previous && report('timeseries', previous),
  ]);
  const points = fillGaps(rows, period, calendar, viewer.now);
  const measures = [IMPRESSIONS, ACTIONS, ...(picksItems([...viewer.bounds, ...filters]) ? [] : [VIEWS])];
  const series: ChartSpec['series'] = measures.map(({ label, value }) => ({
    label,
    values: points.map((point) => Number(value(point))),
  }));
  if (previous && before) {
    const earlier = fillGaps(before.rows, previous, calendar, viewer.now);
    const values = points.map((_, index) => earlier[index]?.impressions ?? null);
    series.push({ label: 'Previous impressions', values, isPrevious: true });
  }

  const isDaily = interval === 'day';
  const exact = isDaily ? calendar.date : calendar.dateTime;
  const tick = (time: number): string =>
    isDaily || calendar.startOfDay(time) === time ? calendar.day(time) : calendar.shortClock(time);
  function openDay(time: number): void {
    const day = calendar.written(time).slice(0, 10);
    navigate({ range: 'custom', from: day, to: day });
  }
  const spec: ChartSpec = {
    name: `traffic by ${interval}`,
    x: {
      label: 'Time',
      values: points.map(({ time }) => time),
      minStepMs: INTERVAL_MS[interval],
      timeZone: calendar.timeZone,
      tick,
      exact,
    },
    y: { tick: compact, exact: count },
    series,
    pick: isDaily ? openDay : undefined,
  };
  const columns = [figure('time', 'Time', exact), ...measures, CTR];
  return card(
    { title: 'Traffic', about: `By ${interval}, in the time zone ${calendar.timeZone}` },
    rows.length > 0
      ? chart(
          spec,
          wholeTable({ label: 'Traffic', columns, rows, arrangement: context.arrangement('Traffic') }),
        )
      : empty('No traffic in this period.'),
    csvButton(context, 'Traffic', 'timeseries', period),
  );
}

const CHARTED_POSITIONS = 50;
/** Of the most seen position's impressions. A single click on a rarer one would dwarf the curve. */
const MIN_CHARTED_SHARE = 0.01;

export async function positionCard(context: PageContext): Promise<TemplateResult> {
  const title = 'CTR by position';
  const { rows } = await context.report('positions');
  const most = rows.reduce((highest, { impressions }) => Math.max(highest, impressions), 0);
  const charted = rows
    .filter(({ impressions }) => impressions >= most * MIN_CHARTED_SHARE)
    .slice(0, CHARTED_POSITIONS);
  const cut = charted.length < rows.length ? '. Rare and late ones are only in the figures' : '';
  const spec: ChartSpec = {
    name: title,
    x: { label: 'Position', values: charted.map(({ position }) => position), tick: count, exact: count },
    y: { tick: percent, exact: percent, isRate: true },
    series: [{ label: 'CTR', values: charted.map(({ ctr }) => ctr) }],
    pick: (position) =>
      navigate(narrowedTo(context.route, [{ dimension: 'position', value: `${position}` }])),
  };
  const columns = [dimension('position'), IMPRESSIONS, CLICKS, CTR];
  return card(
    { title, about: `Position 0 is a collection’s first item${cut}` },
    rows.length > 0
      ? chart(spec, wholeTable({ label: title, columns, rows, arrangement: context.arrangement(title) }))
      : empty('No impressions with a position in this period.'),
    csvButton(context, title, 'positions'),
  );
}
