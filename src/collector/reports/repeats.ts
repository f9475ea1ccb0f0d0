import { hashOf } from '../store/functions.js';
import { byEngine, ifGiven, joinSql, type Sql, sql, staged, unionOf } from '../store/sql.js';
import { IS_MEASURED, IS_VALID, OWN_KEY } from './impressions.js';
import { during, inRange, known, type Selection } from './selection.js';

/** One content and insertion in one session. DuckDB stores it. */
const SERVING = byEngine({
  duckdb: sql`serving_key`,
  clickhouse: hashOf(sql`session_id`, sql`content_id`, sql`insertion_id`),
});
const HAS_SERVING = byEngine({
  duckdb: sql`serving_key <> 0`,
  clickhouse: sql`type = 'impression' AND insertion_id <> '' AND session_id <> ''`,
});

/** The valid, measured showings in the range, and the rest of their sessions' showings. */
function showingsAround(selection: Selection, columns: Sql): Sql {
  const { from, to } = selection;
  const showings = sql`SELECT ${columns}, ${SERVING} AS serving FROM events
    WHERE ${HAS_SERVING} AND ${IS_VALID} AND ${IS_MEASURED} AND ${known(selection)}`;
  const session = hashOf(sql`session_id`);
  const outside = [ifGiven(sql`time <`, from), ifGiven(sql`time >=`, to)].filter(
    (when) => when !== undefined,
  );
  const others = staged(sql`${showings} AND (${joinSql(outside, ' OR ')})
    AND ${session} IN (SELECT DISTINCT ${session} FROM events WHERE ${inRange(selection)})`);
  return sql`(${unionOf(
    sql`${showings} AND ${during(selection)}`,
    outside.length > 0 && sql`SELECT * FROM ${others} AS others`,
  )})`;
}

/** The showings whose serving may have another: `api_key`, `seen_key`, `time`, `serving` and `id`. */
function candidatesOf(selection: Selection): Sql {
  const columns = sql`api_key, ${OWN_KEY} AS seen_key, time`;
  const showings = showingsAround(selection, columns);

  // Nearly every serving is unique. Grouping so many is slow, and sorting half of each key rules out most.
  const half = sql`(serving & 4294967295)::UINTEGER`;
  const halves = staged(sql`
    SELECT half FROM (SELECT ${half} AS half FROM ${showings} ORDER BY half) QUALIFY half = lag(half) OVER ()`);
  const suspects = staged(sql`SELECT * FROM ${showings} WHERE ${half} IN ${halves}`);
  // Ids are slow to read, and are needed only to settle a tie.
  const tied = staged(sql`
    SELECT ${OWN_KEY} AS seen_key, id FROM events
    WHERE time IN (SELECT time FROM ${suspects} GROUP BY serving, time HAVING count(*) > 1)
      AND ${OWN_KEY} IN (SELECT seen_key FROM ${suspects})`);

  return byEngine({
    duckdb: sql`(SELECT * FROM ${suspects} LEFT JOIN ${tied} USING (seen_key))`,
    clickhouse: sql`(
      SELECT * FROM ${showingsAround(selection, sql`${columns}, id`)} AS showings
      WHERE serving IN (SELECT serving FROM ${showings} AS showings GROUP BY serving HAVING count(*) > 1)
    )`,
  });
}

/** The showings that repeat a billable one, whatever the range and the filters, each with that one's key and time. */
export function repeatsOf(selection: Selection): Sql {
  const first = (value: Sql): Sql =>
    sql`first_value(${value}) OVER (PARTITION BY api_key, serving ORDER BY time, id)`;
  return staged(sql`
    SELECT * FROM (
      SELECT seen_key AS repeat_key, time AS repeated_at, ${first(sql`seen_key`)} AS first_key, ${first(sql`time`)} AS first_at
      FROM ${candidatesOf(selection)} AS candidates
    ) AS ordered WHERE repeat_key <> first_key`);
}
