import type { Interval, ReportRows } from '../protocol/reports.js';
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

export const RANGES = [...PRESETS, { id: 'all', label: 'All time' }, { id: 'custom', label: 'Choose dates' }];

export interface Period {
  from?: number;
  to?: number;
  interval: Interval;
  utcOffset: number;
}

/** Midnight, in the reader's time zone, of a `YYYY-MM-DD` day or of a day after it. */
function midnight(day: string, daysLater = 0): number {
  const date = new Date(`${day}T00:00`);
  if (Number.isNaN(date.getTime())) throw new Error(`“${day}” is not a date.`);
  return date.setDate(date.getDate() + daysLater);
}

const startOfInterval = (time: number, { interval, utcOffset }: Period): number =>
  time - ((time + utcOffset * INTERVAL_MS.minute) % INTERVAL_MS[interval]);

/** A preset ends with the interval now under way and starts on a whole one, so its first point is no dip. */
export function periodOf(route: Route, now: number): Period {
  const utcOffset = 0 - new Date(now).getTimezoneOffset();
  if (route.range === 'all') return { interval: 'day', utcOffset };
  if (route.range === 'custom') {
    const from = route.from ? midnight(route.from) : undefined;
    const to = route.to ? midnight(route.to, 1) : undefined;
    if (from !== undefined && to !== undefined && from >= to)
      throw new Error('The first day is after the last.');
    const isShort = (to ?? now) - (from ?? 0) < 4 * INTERVAL_MS.day;
    return { from, to, interval: isShort ? 'hour' : 'day', utcOffset };
  }
  const preset = PRESETS.find(({ id }) => id === (route.range ?? DEFAULT_RANGE));
  if (!preset) throw new Error(`“${route.range}” is not a time range.`);
  const period = { interval: preset.interval, utcOffset };
  return {
    ...period,
    from: startOfInterval(now, period) - (preset.count - 1) * INTERVAL_MS[preset.interval],
  };
}

type Point = ReportRows['timeseries'];

const QUIET = { impressions: 0, clicks: 0, ctr: 0, views: 0, visitors: 0, sessions: 0, actions: 0 };

/** The collector leaves quiet intervals out, and a line drawn across them would invent traffic. */
export function fillGaps(rows: Point[], period: Period, now: number): Point[] {
  const step = INTERVAL_MS[period.interval];
  const anchor = rows[0]?.time ?? startOfInterval(now, period);
  const end = Math.min(now + 1, period.to ?? Infinity);
  const start = Math.max(period.from ?? anchor, end - MAX_POINTS * step);
  const points = new Map(rows.map((row) => [row.time, row]));
  for (let time = anchor + Math.ceil((start - anchor) / step) * step; time < end; time += step) {
    if (!points.has(time)) points.set(time, { time, ...QUIET });
  }
  return [...points.values()].sort((a, b) => a.time - b.time);
}
