import { type Sql, sql } from '../store/sql.js';
import { DAY_MS } from '../time.js';
import { type Filter, inCollection, inRange } from './query.js';

/**
 * Where to look for what belongs to something in the range. It may come at any time afterwards, and a little
 * before if the two were corrected for different clocks.
 */
export const aroundRange = ({ from, apiKey }: Filter): Sql =>
  inRange({ from: from && from - DAY_MS, apiKey });

const ITEM_COLUMNS = sql`time, collection, content_id, view_id`;

/** The impressions in range, each once, with `clicked` (1 or NULL) and `dwell_ms` (or NULL). */
export const impressions = (filter: Filter): Sql => sql`(
  SELECT ${ITEM_COLUMNS}, position, visitor_key, clicked, dwell_ms
  FROM (
    SELECT ${ITEM_COLUMNS}, position, visitor_key, id_key FROM events
    WHERE type = 'impression' AND ${inRange(filter)} AND ${inCollection(filter)}
  ) AS seen
  LEFT JOIN (
    SELECT impression_key,
      max(CASE WHEN type = 'action' THEN 1 END) AS clicked,
      sum(CASE WHEN type = 'exposure' THEN visible_ms END) AS dwell_ms
    FROM events
    WHERE impression_key <> 0 AND ${aroundRange(filter)}
      AND (type = 'exposure' OR (type = 'action' AND action_type = 'navigate'))
    GROUP BY impression_key
  ) AS feedback ON id_key = impression_key
)`;

/** The actions in range. One that names only its impression takes the item from it. */
export function actions(filter: Filter): Sql {
  const isAction = sql`type = 'action' AND ${inRange(filter)}`;
  return sql`(
    SELECT * FROM (
      SELECT time, view_id,
        coalesce(nullIf(own_collection, ''), seen_collection, '') AS collection,
        coalesce(nullIf(own_content_id, ''), seen_content_id, '') AS content_id
      FROM (
        SELECT time, view_id, impression_key, collection AS own_collection, content_id AS own_content_id
        FROM events WHERE ${isAction}
      ) AS done
      LEFT JOIN (
        SELECT id_key, collection AS seen_collection, content_id AS seen_content_id FROM events
        WHERE type = 'impression' AND id_key IN (
          SELECT impression_key FROM events
          WHERE ${isAction} AND impression_key <> 0 AND (collection = '' OR content_id = '')
        )
      ) AS seen ON impression_key = id_key
    ) AS placed WHERE ${inCollection(filter)}
  )`;
}

/** The renders in range, with `was_seen` (1 or NULL). */
export function renders(filter: Filter): Sql {
  const isRender = sql`type = 'render' AND ${inRange(filter)} AND ${inCollection(filter)}`;
  return sql`(
    SELECT ${ITEM_COLUMNS},
      CASE WHEN slot_key IN (
        SELECT slot_key FROM events
        WHERE type = 'impression' AND ${aroundRange(filter)}
          AND slot_key IN (SELECT slot_key FROM events WHERE ${isRender})
      ) THEN 1 END AS was_seen
    FROM events WHERE ${isRender}
  )`;
}

/** From summed columns `clicks` and `impressions`. */
export const CTR = sql`coalesce(sum(clicks) / nullIf(sum(impressions), 0), 0)`;

export const DISTINCT_VISITORS = sql`count(DISTINCT nullIf(visitor_key, 0))`;
