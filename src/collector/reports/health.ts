import {
  countWhere,
  hashOf,
  latest,
  numberField,
  quantile,
  textField,
  withoutQuery,
} from '../store/functions.js';
import { type Sql, sql } from '../store/sql.js';
import { HOUR_MS, MINUTE_MS } from '../time.js';
import { columnsNamed, cut, type Source } from './cut.js';
import { OWN_KEY, SESSION } from './impressions.js';
import type { Query } from './query.js';
import { uncountedLines } from './sales/carts.js';
import { validActions } from './sales/orders.js';
import { during, inRange } from './selection.js';
import { measures, type Table, texts } from './table.js';

/** Twice what the browser sends. */
const MAX_STACK_LENGTH = 8000;

const eventsOf = (type: string, query: Query, columns: Source['columns']): Sql =>
  cut(query, { from: sql`events WHERE type = ${type} AND ${inRange(query)}`, columns });

const DURATIONS = ['count', 'p50Ms', 'p75Ms', 'p95Ms'];
const DURATION_MEASURES = sql`count(*) AS "count", ${quantile(0.5, sql`ms`)} AS "p50Ms",
  ${quantile(0.75, sql`ms`)} AS "p75Ms", ${quantile(0.95, sql`ms`)} AS "p95Ms"`;

export function vitals(query: Query): Table {
  const reports = eventsOf('vital', query, {
    ...columnsNamed('api_key', 'time', 'seq'),
    name: textField('name'),
    metric: hashOf(sql`coalesce(nullIf(${textField('metricId')}, ''), id)`),
    reported: numberField('value'),
    grade: sql`CASE ${textField('rating')} WHEN 'good' THEN 1 WHEN 'needs-improvement' THEN 2 WHEN 'poor' THEN 3 ELSE 0 END`,
  });
  return {
    rows: sql`
      SELECT name, count(*) AS samples, ${quantile(0.75, sql`measured`)} AS p75, ${countWhere(sql`rating = 1`)} AS good,
        ${countWhere(sql`rating = 2`)} AS "needsImprovement", ${countWhere(sql`rating = 3`)} AS poor
      FROM (
        SELECT name, ${latest(sql`reported`)} AS measured, ${latest(sql`grade`)} AS rating
        FROM ${reports} AS reports GROUP BY api_key, name, metric
      ) AS measurements GROUP BY name`,
    columns: [...texts('name'), ...measures('samples', 'p75', 'good', 'needsImprovement', 'poor')],
    order: ['name'],
  };
}

/** Groups on numbers alone, and then fetches the text of each group's latest event. */
export function errors(query: Query): Table {
  const occurrences = eventsOf('error', query, {
    ...columnsNamed('time', 'seq'),
    event: OWN_KEY,
    message_key: hashOf(textField('message')),
    repeats: sql`coalesce(${numberField('count')}, 1)`,
    session: SESSION,
  });
  return {
    rows: sql`
      SELECT message, "count", sessions, "lastSeen", stack, url FROM (
        SELECT ${OWN_KEY} AS event, ${textField('message')} AS message, ${textField('stack', MAX_STACK_LENGTH)} AS stack,
          ${textField('url')} AS url
        FROM events WHERE type = 'error' AND ${inRange(query)}
      ) AS described JOIN (
        SELECT sum(repeats) AS "count", count(DISTINCT session) AS sessions, max(time) AS "lastSeen",
          ${latest(sql`event`)} AS last_event
        FROM ${occurrences} AS occurrences GROUP BY message_key
      ) AS counted ON event = last_event`,
    columns: [...texts('message'), ...measures('count', 'sessions', 'lastSeen'), ...texts('stack', 'url')],
    order: ['-count', 'message'],
  };
}

export function requests(query: Query): Table {
  const calls = eventsOf('request', query, {
    method: textField('method'),
    url: withoutQuery(textField('url')),
    failed: sql`(${textField('failure')} <> '' OR ${numberField('status')} >= 400)`,
    ms: numberField('durationMs'),
  });
  return {
    rows: sql`SELECT method, url, ${countWhere(sql`failed`)} AS failures, ${DURATION_MEASURES}
      FROM ${calls} AS calls GROUP BY method, url`,
    columns: [...texts('method', 'url'), ...measures('failures', ...DURATIONS)],
    order: ['-p95Ms', 'url', 'method'],
  };
}

/** Instants inside a user action have no duration to report. */
export function timers(query: Query): Table {
  const timings = eventsOf('timer', query, {
    name: textField('name'),
    kind: sql`coalesce(nullIf(${textField('kind')}, ''), 'timer')`,
    ms: numberField('durationMs'),
    interactive_ms: numberField('interactiveMs'),
  });
  return {
    rows: sql`SELECT name, kind, ${DURATION_MEASURES}, ${quantile(0.75, sql`interactive_ms`)} AS "interactiveP75Ms"
      FROM ${timings} AS timings WHERE kind NOT IN ('event', 'value') GROUP BY name, kind`,
    columns: [...texts('name', 'kind'), ...measures(...DURATIONS, 'interactiveP75Ms')],
    order: ['-count', 'name', 'kind'],
  };
}

/** The lines of valid carts that `revenue` cannot use. */
function uncounted(query: Query, kind: 'purchase' | 'refund'): Sql {
  const isRefund = kind === 'refund';
  const where = sql`${validActions(isRefund ? 'refund-purchase' : 'purchase', query)} AND ${during(query)}`;
  const lines = cut(query, {
    from: sql`${uncountedLines(where, { isRefund })} AS lines`,
    columns: { reason: sql`${`a ${kind}'s line cannot be read`}` },
  });
  return sql`SELECT 'uncounted', reason, CAST(count(*) AS DOUBLE) FROM ${lines} AS uncounted GROUP BY reason`;
}

export function delivery(query: Query): Table {
  const stored = cut(query, {
    from: sql`events WHERE ${inRange(query)}`,
    columns: { delay: sql`received_at - time` },
  });
  const dropped = eventsOf('dropped', query, { reason: textField('reason'), amount: numberField('count') });
  const turnedAway = cut(query, {
    from: sql`(SELECT *, time AS received_at FROM tallies) AS counts
      WHERE kind IN ('rejected', 'refused') AND ${inRange(query)}`,
    columns: columnsNamed('id', 'kind', 'subject', 'amount'),
  });
  return {
    rows: sql`
      SELECT outcome, reason, CAST(total AS BIGINT) AS "count" FROM (
        SELECT 'stored' AS outcome,
          CASE WHEN delay < ${MINUTE_MS} THEN 'within a minute'
            WHEN delay < ${HOUR_MS} THEN 'within an hour' ELSE 'after more than an hour' END AS reason,
          CAST(count(*) AS DOUBLE) AS total
        FROM ${stored} AS stored GROUP BY reason
        UNION ALL
        SELECT 'dropped', reason, least(sum(amount), 1e15) FROM ${dropped} AS dropped GROUP BY reason
        UNION ALL ${uncounted(query, 'purchase')} UNION ALL ${uncounted(query, 'refund')}
        UNION ALL
        SELECT kind, subject, CAST(sum(amount) AS DOUBLE)
        FROM (SELECT DISTINCT id, kind, subject, amount FROM ${turnedAway} AS counts) AS counted GROUP BY kind, subject
      ) AS outcomes`,
    columns: [...texts('outcome', 'reason'), ...measures('count')],
    order: ['-count', 'outcome', 'reason'],
  };
}
