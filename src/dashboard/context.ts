import type { ReportQuery } from '../protocol/reports.js';
import { Calendar } from './calendar.js';
import type { Client } from './client.js';
import { isUsable } from './dimensions.js';
import { filtersIn, listsOf } from './filters.js';
import { canApply, type Page, type PageActions, type PageContext } from './pages/page.js';
import { periodOf, previousPeriod } from './period.js';
import type { Route } from './route.js';
import type { Viewer } from './viewer.js';

/** Turns an address into what its page asks of the collector. */
export function contextFor(
  page: Page,
  route: Route,
  viewer: Viewer,
  client: Client,
  actions: PageActions,
): PageContext {
  const calendar = new Calendar(route.timeZone);
  const period = periodOf(page.ranged ? route : { range: '90d' }, calendar, viewer.now);
  const filters = filtersIn(route).filter((filter) => canApply(page, filter));
  const query: ReportQuery = {
    from: period.from,
    to: period.to,
    apiKey: viewer.site ?? route.site,
    timeZone: calendar.timeZone,
    ...listsOf(filters),
  };
  return {
    ...actions,
    client,
    viewer,
    route,
    calendar,
    period,
    previous: page.compares && route.compare ? previousPeriod(route, calendar, viewer.now) : undefined,
    filters,
    query,
    report: (name, changes) => client.report(name, { ...query, ...changes }),
    dimensions: async (changes) => (await client.dimensions({ ...query, ...changes })).filter(isUsable),
  };
}
