import type { Calendar } from '../../calendar.js';
import type { Choice } from '../../components/select.js';
import type { Route } from '../../route.js';

const MONTHS_OFFERED = 25;
/** By then no batch from before the cut-off is still being stored. */
const SETTLING_MS = 5 * 60_000;

const monthName = new Intl.DateTimeFormat(undefined, { month: 'long', year: 'numeric', timeZone: 'UTC' })
  .format;

export interface Month {
  /** `YYYY-MM`. */
  id: string;
  label: string;
  from: number;
  to: number;
}

export function monthOf(id: string, calendar: Calendar): Month {
  if (!/^2\d{3}-(0[1-9]|1[0-2])$/.test(id)) throw new Error(`“${id}” is not a month, such as 2026-11.`);
  const from = calendar.read(`${id}-01`);
  return { id, label: monthName(Date.parse(id)), from, to: calendar.startOfMonth(from, 1) };
}

const idAt = (time: number, calendar: Calendar): string => calendar.written(time).slice(0, 7);

export const recentMonths = (calendar: Calendar, now: number): Choice[] =>
  Array.from({ length: MONTHS_OFFERED }, (_, ago) =>
    monthOf(idAt(calendar.startOfMonth(now, -ago), calendar), calendar),
  );

export const inUtc = (time: number): string => new Date(time).toISOString().replace('.000', '');

/** All that a statement's figures depend on, so that its address gives the same ones to anyone, on any day. */
export function pinStatement(route: Route, calendar: Calendar, now: number): Route {
  const month = monthOf(route.month ?? idAt(now, calendar), calendar);
  const settled = now - SETTLING_MS;
  const receivedBefore = route.receivedBefore ?? inUtc(month.to <= settled ? settled : now);
  return { ...route, month: month.id, timeZone: calendar.timeZone, receivedBefore };
}
