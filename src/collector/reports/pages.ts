import { numberField, textField, withoutQuery } from '../store/functions.js';
import { type Sql, sql } from '../store/sql.js';
import { withImportedField } from './grouping.js';
import { aroundRange, DISTINCT_VISITORS } from './impressions.js';
import { inRange, type Query } from './query.js';

/** Pings carry running totals, so a view's figure is its highest, in whatever order they arrived. */
const views = (query: Query): Sql => sql`(
  SELECT page, content_id, view_id, visitor_key, duration_ms, active_ms, scroll_depth
  FROM (
    SELECT coalesce(nullIf(${withoutQuery(textField('url'))}, ''), content_id) AS page,
      content_id, view_id, visitor_key
    FROM events WHERE type = 'view' AND ${inRange(query)}
  ) AS opened
  LEFT JOIN (
    SELECT view_id AS measured_view, max(${numberField('durationMs')}) AS duration_ms,
      max(${numberField('activeMs')}) AS active_ms, max(${numberField('scrollDepth')}) AS scroll_depth
    FROM events WHERE type IN ('ping', 'view-end') AND view_id <> '' AND ${aroundRange(query)} GROUP BY view_id
  ) AS totals ON view_id = measured_view
)`;

const pageMeasures = (rows: Sql, key: Sql, output: Sql): Sql => sql`
  SELECT ${output}, count(*) AS views, ${DISTINCT_VISITORS} AS visitors, avg(duration_ms) AS "durationMs",
    avg(active_ms) AS "activeMs", avg(scroll_depth) AS "scrollDepth"
  FROM ${rows} AS source GROUP BY ${key} ORDER BY views DESC, ${key}`;

export const pages = (query: Query): Sql => pageMeasures(views(query), sql`page`, sql`page`);

export const pageGroups = (query: Query): Sql =>
  pageMeasures(withImportedField(views(query), query), sql`label`, sql`label AS "group"`);
