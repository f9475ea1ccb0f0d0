import { instantOf } from '../../protocol/clock.js';
import { countWhere } from '../store/functions.js';
import { type Sql, sql, unionOf } from '../store/sql.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../time.js';
import { columnsNamed, cut } from './cut.js';
import { actions, followers } from './followers.js';
import { CTR, DISTINCT_VISITORS, impressions, SESSION } from './impressions.js';
import { partsBy } from './parts.js';
import type { Query } from './query.js';
import { inRange } from './selection.js';
import { measures, type Table } from './table.js';
import { fixedZone } from './zone.js';

const INTERVAL_MS = { minute: MINUTE_MS, hour: HOUR_MS, day: DAY_MS };

const COLUMNS = measures('views', 'visitors', 'sessions', 'impressions', 'actions', 'clicks', 'ctr');
const TOTALS = sql`
  coalesce(sum(views), 0) AS views, coalesce(sum(visitors), 0) AS visitors,
  coalesce(sum(sessions), 0) AS sessions, coalesce(sum(impressions), 0) AS impressions,
  coalesce(sum(actions), 0) AS actions, coalesce(sum(clicks), 0) AS clicks, ${CTR} AS ctr`;

const NAMES_IMPRESSION = sql`type IN ('action', 'exposure')`;

/** The events of every type that the filters select. */
function selectedEvents(query: Query, bucket: Sql): Sql {
  const columns = { ...columnsNamed('visitor_key'), bucket, session: SESSION, is_view: sql`type = 'view'` };
  const byOwnValues = (types: Sql): Sql =>
    cut(query, {
      from: sql`events WHERE ${types} AND ${inRange(query)}`,
      columns: { ...columnsNamed('api_key'), ...columns },
    });
  if (query.conditions.length === 0) return byOwnValues(sql`true`);
  const parts = [
    byOwnValues(sql`NOT ${NAMES_IMPRESSION}`),
    followers({ ...query, collection: undefined }, NAMES_IMPRESSION, { columns }),
  ];
  return sql`(${unionOf(...parts.map((rows) => sql`SELECT api_key, visitor_key, bucket, session, is_view FROM ${rows} AS part`))})`;
}

const part = partsBy(sql`bucket`, {
  views: sql`0`,
  visitors: sql`0`,
  sessions: sql`0`,
  impressions: sql`0`,
  clicks: sql`0`,
  actions: sql`0`,
});

const countsBy = (bucket: Sql, query: Query): Sql =>
  sql`(${unionOf(
    part(selectedEvents(query, bucket), {
      views: countWhere(sql`is_view`),
      visitors: DISTINCT_VISITORS,
      sessions: sql`count(DISTINCT session)`,
    }),
    part(impressions(query, { columns: { bucket }, outcomes: ['clicked'] }), {
      impressions: sql`count(*)`,
      clicks: sql`count(clicked)`,
    }),
    part(actions(query, { columns: { bucket } }), { actions: sql`count(*)` }),
  )})`;

export const summary = (query: Query): Table => ({
  rows: sql`SELECT ${TOTALS} FROM ${countsBy(sql`0`, query)} AS parts`,
  columns: COLUMNS,
  order: [],
});

export function timeseries(query: Query): Table {
  const { utcOffset, interval = 'hour' } = query;
  const zone = utcOffset ? fixedZone(utcOffset * MINUTE_MS) : query.zone;
  const sinceStart = sql`(time + ${zone.offset}) % ${INTERVAL_MS[interval]}`;
  // A day can have two offsets, so it goes by the zone's clock. An hour that the clock shows twice is two hours.
  const isDay = interval === 'day';
  const start = isDay ? sql`time + ${zone.offset} - ${sinceStart}` : sql`time - ${sinceStart}`;
  return {
    rows: sql`SELECT bucket, ${TOTALS} FROM ${countsBy(start, query)} AS parts GROUP BY bucket`,
    columns: [
      {
        name: 'time',
        value: sql`bucket`,
        finish: (bucket: number) => (isDay ? instantOf(bucket, zone) : bucket),
      },
      ...COLUMNS,
    ],
    order: ['time'],
  };
}
