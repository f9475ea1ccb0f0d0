import type { Interval, ReportRows } from '../protocol/reports.js';
import type { Calendar } from './calendar.js';
import type { Route } from './route.js';

export const INTERVAL_MS: Record<Interval, number> = { minute: 60_000, hour: 3_600_000, day: 86_400_000 };
const MAX_POINTS = 5000;

export const DEFAULT_RANGE = '24h';

const PRESETS: { id: string; label: string; interval: Interval; count: number }[] = [
  { id: '1h', label: 'Last hour', interval: 'minute', count: 60 },
  { id: '24h', label: 'Last 24 hours', interval: 'hour', count: 24 },
  { id: '7d', label: 'Last 7 days', interval: 'day', count: 7 },
  { id: '30d', label: 'Last 30 days', interval: 'day', count: 30 },
  { id: '90d', label: 'Last 90 days', interval: 'day', count: 90 },
];

export const RANGES = [
  ...PRESETS,
  { id: 'month', label: 'This month' },
  { id: 'last-month', label: 'Last month' },
  { id: 'all', label: 'All time' },
  { id: 'custom', label: 'Choose dates' },
];

export interface Period {
  from?: number;
  to?: number;
  interval: Interval;
}

/** The start of the interval that holds a time, or of one some intervals later. */
const startOfInterval = (calendar: Calendar, interval: Interval, time: number, later = 0): number =>
  interval === 'day'
    ? calendar.startOfDay(time, later)
    : calendar.startOf(time, INTERVAL_MS[interval]) + later * INTERVAL_MS[interval];

function chosenDates(route: Route, calendar: Calendar, now: number): Period {
  const from = route.from ? calendar.read(route.from) : undefined;
  const to = route.to ? calendar.startOfDay(calendar.read(route.to), 1) : undefined;
  if (from !== undefined && to !== undefined && from >= to)
    throw new Error('The first day is after the last.');
  const isShort = (to ?? now) - (from ?? 0) < 4 * INTERVAL_MS.day;
  return { from, to, interval: isShort ? 'hour' : 'day' };
}

/** A preset ends with the interval now under way and starts on a whole one, so its first point is no dip. */
export function periodOf(route: Route, calendar: Calendar, now: number): Period {
  const { range = DEFAULT_RANGE } = route;
  if (range === 'all') return { interval: 'day' };
  if (range === 'custom') return chosenDates(route, calendar, now);
  if (range === 'month') return { from: calendar.startOfMonth(now), interval: 'day' };
  if (range === 'last-month')
    return { from: calendar.startOfMonth(now, -1), to: calendar.startOfMonth(now), interval: 'day' };
  const preset = PRESETS.find(({ id }) => id === range);
  if (!preset) throw new Error(`“${range}” is not a time range.`);
  const { interval, count } = preset;
  return { from: startOfInterval(calendar, interval, now, 1 - count), interval };
}

/** The period just before. While this one is under way, that one is cut at the same point, so that like meets like. */
export function previousPeriod(route: Route, calendar: Calendar, now: number): Required<Period> | undefined {
  const { from, to, interval } = periodOf(route, calendar, now);
  if (from === undefined || from > now) return undefined;
  // A filter on a day would leave the other period empty.
  if (route.filter?.some((filter) => filter.startsWith('day:'))) return undefined;
  const daysSince = (start: number, end: number): number => Math.round((end - start) / INTERVAL_MS.day);
  if (route.range === '1h') return { from: from - INTERVAL_MS.hour, to: now - INTERVAL_MS.hour, interval };
  if ((route.range ?? DEFAULT_RANGE) === '24h')
    return { from: from - INTERVAL_MS.day, to: now - INTERVAL_MS.day, interval };
  const days = route.range?.endsWith('month')
    ? daysSince(calendar.startOfMonth(from, -1), from)
    : daysSince(from, to ?? calendar.startOfDay(now, 1));
  const end = to !== undefined && to <= now ? from : Math.min(from, calendar.addDays(now, -days));
  return { from: calendar.startOfDay(from, -days), to: end, interval };
}

type Point = ReportRows['timeseries'];

const QUIET = { impressions: 0, clicks: 0, ctr: 0, views: 0, visitors: 0, sessions: 0, actions: 0 };

/** The collector leaves quiet intervals out, and a line drawn across them would invent traffic. */
export function fillGaps(rows: Point[], period: Period, calendar: Calendar, now: number): Point[] {
  const { interval } = period;
  const end = Math.min(now + 1, period.to ?? Infinity);
  const earliest = startOfInterval(calendar, interval, end - 1, 1 - MAX_POINTS);
  const start = period.from ?? rows[0]?.time ?? startOfInterval(calendar, interval, now);
  const points = new Map(rows.map((row) => [row.time, row]));
  for (let time = Math.max(start, earliest); time < end; ) {
    if (!points.has(time)) points.set(time, { time, ...QUIET });
    // Where clocks go back by half an hour, the next hour can seem to begin with this one.
    time = Math.max(startOfInterval(calendar, interval, time, 1), time + INTERVAL_MS[interval] / 2);
  }
  return [...points.values()].sort((a, b) => a.time - b.time);
}
