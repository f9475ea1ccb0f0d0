import { countWhere, latest, numberField, quantile, textField, withoutQuery } from '../store/functions.js';
import { type Sql, sql } from '../store/sql.js';
import { tallyTotals } from '../tallies.js';
import { HOUR_MS, MINUTE_MS } from '../time.js';
import { inRange, type Query } from './query.js';

const eventsOf = (type: string, query: Query): Sql => sql`events WHERE type = ${type} AND ${inRange(query)}`;

const DURATION_MEASURES = sql`count(*) AS "count", ${quantile(0.5, sql`ms`)} AS "p50Ms",
  ${quantile(0.75, sql`ms`)} AS "p75Ms", ${quantile(0.95, sql`ms`)} AS "p95Ms"`;

export const vitals = (query: Query): Sql => sql`
  SELECT name, count(*) AS samples, ${quantile(0.75, sql`measured`)} AS p75,
    ${countWhere(sql`rating = 'good'`)} AS good,
    ${countWhere(sql`rating = 'needs-improvement'`)} AS "needsImprovement",
    ${countWhere(sql`rating = 'poor'`)} AS poor
  FROM (
    SELECT ${textField('name')} AS name, coalesce(nullIf(${textField('metricId')}, ''), id) AS metric,
      ${latest(numberField('value'))} AS measured, ${latest(textField('rating'))} AS rating
    FROM ${eventsOf('vital', query)} GROUP BY name, metric
  ) AS measurements
  GROUP BY name ORDER BY name`;

export const errors = (query: Query): Sql => sql`
  SELECT ${textField('message')} AS message, sum(coalesce(${numberField('count')}, 1)) AS "count",
    count(DISTINCT nullIf(session_id, '')) AS sessions, max(time) AS "lastSeen",
    ${latest(textField('stack'))} AS stack, ${latest(textField('url'))} AS url
  FROM ${eventsOf('error', query)} GROUP BY message ORDER BY "count" DESC, message`;

export const requests = (query: Query): Sql => sql`
  SELECT method, url, ${countWhere(sql`failure <> '' OR status >= 400`)} AS failures, ${DURATION_MEASURES}
  FROM (
    SELECT ${textField('method')} AS method, ${withoutQuery(textField('url'))} AS url,
      ${numberField('status')} AS status, ${textField('failure')} AS failure, ${numberField('durationMs')} AS ms
    FROM ${eventsOf('request', query)}
  ) AS calls
  GROUP BY method, url ORDER BY "p95Ms" DESC, url, method`;

/** Instants inside a user action have no duration to report. */
export const timers = (query: Query): Sql => sql`
  SELECT name, kind, ${DURATION_MEASURES}, ${quantile(0.75, sql`interactive_ms`)} AS "interactiveP75Ms"
  FROM (
    SELECT ${textField('name')} AS name, coalesce(nullIf(${textField('kind')}, ''), 'timer') AS kind,
      ${numberField('durationMs')} AS ms, ${numberField('interactiveMs')} AS interactive_ms
    FROM ${eventsOf('timer', query)}
  ) AS timings
  WHERE kind NOT IN ('event', 'value') GROUP BY name, kind ORDER BY "count" DESC, name, kind`;

export const delivery = (query: Query): Sql => sql`
  SELECT outcome, reason, CAST(total AS BIGINT) AS "count" FROM (
    SELECT 'stored' AS outcome,
      CASE WHEN received_at - time < ${MINUTE_MS} THEN 'within a minute'
        WHEN received_at - time < ${HOUR_MS} THEN 'within an hour' ELSE 'after more than an hour' END AS reason,
      CAST(count(*) AS DOUBLE) AS total
    FROM events WHERE ${inRange(query)} GROUP BY reason
    UNION ALL
    SELECT 'dropped', ${textField('reason')} AS reason, least(sum(${numberField('count')}), 1e15)
    FROM ${eventsOf('dropped', query)} GROUP BY reason
    UNION ALL
    SELECT kind, subject, CAST(total AS DOUBLE)
    FROM (${tallyTotals(sql`kind IN ('rejected', 'refused') AND ${inRange(query)}`)}) AS totals
  ) AS outcomes
  ORDER BY total DESC, outcome, reason`;
