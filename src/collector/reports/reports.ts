import type { Report, ReportName, ReportRows } from '../../protocol/reports.js';
import { type Sql, sql } from '../store/sql.js';
import type { Store } from '../store/store.js';
import { content, contentGroups, positions } from './content.js';
import { delivery, errors, requests, timers, vitals } from './health.js';
import { pageGroups, pages } from './pages.js';
import type { Query } from './query.js';
import { summary, timeseries } from './traffic.js';

const TRAFFIC = ['views', 'visitors', 'sessions', 'impressions', 'actions', 'clicks', 'ctr'] as const;
const CONTENT = [
  'impressions',
  'viewers',
  'actions',
  'clicks',
  'ctr',
  'dwellMs',
  'renders',
  'seenRate',
] as const;
const PAGE = ['views', 'visitors', 'durationMs', 'activeMs', 'scrollDepth'] as const;
const DURATION = ['count', 'p50Ms', 'p75Ms', 'p95Ms'] as const;

type Definitions = {
  [Name in ReportName]: { select: (query: Query) => Sql; columns: readonly (keyof ReportRows[Name])[] };
};

/** The columns give a CSV its header even when it has no rows. */
export const REPORTS: Definitions = {
  summary: { select: summary, columns: TRAFFIC },
  timeseries: { select: timeseries, columns: ['time', ...TRAFFIC] },
  content: { select: content, columns: ['collection', 'contentId', ...CONTENT] },
  'content-groups': { select: contentGroups, columns: ['group', ...CONTENT] },
  positions: { select: positions, columns: ['position', 'impressions', 'clicks', 'ctr'] },
  pages: { select: pages, columns: ['page', ...PAGE] },
  'page-groups': { select: pageGroups, columns: ['group', ...PAGE] },
  vitals: { select: vitals, columns: ['name', 'samples', 'p75', 'good', 'needsImprovement', 'poor'] },
  errors: { select: errors, columns: ['message', 'count', 'sessions', 'lastSeen', 'stack', 'url'] },
  requests: { select: requests, columns: ['method', 'url', 'failures', ...DURATION] },
  timers: { select: timers, columns: ['name', 'kind', ...DURATION, 'interactiveP75Ms'] },
  delivery: { select: delivery, columns: ['outcome', 'reason', 'count'] },
};

export const isReportName = (name: string): name is ReportName => Object.hasOwn(REPORTS, name);

export async function runReport<Name extends ReportName>(
  store: Store,
  name: Name,
  query: Query,
): Promise<Report<Name>> {
  const rows = await store.query<ReportRows[Name]>(
    sql`${REPORTS[name].select(query)} LIMIT ${query.limit + 1}`,
  );
  return rows.length > query.limit ? { rows: rows.slice(0, -1), truncated: true } : { rows };
}
