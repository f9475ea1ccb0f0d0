import { countWhere } from '../store/functions.js';
import { type Sql, sql } from '../store/sql.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../time.js';
import { actions, CTR, DISTINCT_VISITORS, impressions } from './impressions.js';
import { inRange, type Query } from './query.js';

const INTERVAL_MS = { minute: MINUTE_MS, hour: HOUR_MS, day: DAY_MS };

const MEASURES = sql`
  coalesce(sum(views), 0) AS views, coalesce(sum(visitors), 0) AS visitors,
  coalesce(sum(sessions), 0) AS sessions, coalesce(sum(impressions), 0) AS impressions,
  coalesce(sum(actions), 0) AS actions, coalesce(sum(clicks), 0) AS clicks, ${CTR} AS ctr`;

const partsBy = (bucket: Sql, query: Query): Sql => sql`(
  SELECT ${bucket} AS bucket, ${countWhere(sql`type = 'view'`)} AS views, ${DISTINCT_VISITORS} AS visitors,
    count(DISTINCT nullIf(session_id, '')) AS sessions, 0 AS impressions, 0 AS clicks, 0 AS actions
  FROM events WHERE ${inRange(query)} GROUP BY bucket
  UNION ALL
  SELECT ${bucket} AS bucket, 0, 0, 0, count(*), count(clicked), 0
  FROM ${impressions(query)} AS source GROUP BY bucket
  UNION ALL
  SELECT ${bucket} AS bucket, 0, 0, 0, 0, 0, count(*) FROM ${actions(query)} AS source GROUP BY bucket
)`;

export const summary = (query: Query): Sql => sql`SELECT ${MEASURES} FROM ${partsBy(sql`0`, query)} AS parts`;

export function timeseries(query: Query): Sql {
  const start = sql`time - (time + ${query.utcOffset * MINUTE_MS}) % ${INTERVAL_MS[query.interval]}`;
  return sql`SELECT bucket AS time, ${MEASURES} FROM ${partsBy(start, query)} AS parts
    GROUP BY bucket ORDER BY bucket`;
}
