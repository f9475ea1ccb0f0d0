import { type Sql, sql } from '../store/sql.js';
import { withImportedField } from './grouping.js';
import { actions, CTR, DISTINCT_VISITORS, impressions, renders } from './impressions.js';
import type { Query } from './query.js';

/** Each kind of event is summed by itself, and the three small results are then laid over one another. */
function contentMeasures(query: Query, keys: Sql, output: Sql, prepare = (rows: Sql): Sql => rows): Sql {
  return sql`
    SELECT ${output}, sum(impressions) AS impressions, sum(viewers) AS viewers, sum(actions) AS actions,
      sum(clicks) AS clicks, ${CTR} AS ctr, max(dwell) AS "dwellMs", sum(renders) AS renders,
      sum(seen_renders) / nullIf(sum(renders), 0) AS "seenRate"
    FROM (
      SELECT ${keys}, count(*) AS impressions, ${DISTINCT_VISITORS} AS viewers, count(clicked) AS clicks,
        avg(dwell_ms) AS dwell, 0 AS actions, 0 AS renders, 0 AS seen_renders
      FROM ${prepare(impressions(query))} AS source GROUP BY ${keys}
      UNION ALL
      SELECT ${keys}, 0, 0, 0, NULL, count(*), 0, 0 FROM ${prepare(actions(query))} AS source GROUP BY ${keys}
      UNION ALL
      SELECT ${keys}, 0, 0, 0, NULL, 0, count(*), count(was_seen)
      FROM ${prepare(renders(query))} AS source GROUP BY ${keys}
    ) AS parts
    GROUP BY ${keys} ORDER BY sum(parts.impressions) DESC, ${keys}`;
}

export const content = (query: Query): Sql =>
  contentMeasures(query, sql`collection, content_id`, sql`collection, content_id AS "contentId"`);

export const contentGroups = (query: Query): Sql =>
  contentMeasures(query, sql`label`, sql`label AS "group"`, (rows) => withImportedField(rows, query));

export const positions = (query: Query): Sql => sql`
  SELECT position, count(*) AS impressions, count(clicked) AS clicks, count(clicked) / count(*) AS ctr
  FROM ${impressions(query)} AS source WHERE position IS NOT NULL GROUP BY position ORDER BY position`;
