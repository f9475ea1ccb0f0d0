import { ACTION_TYPES } from '../../protocol/action-types.js';
import { byEngine, raw, type Sql, sql } from '../store/sql.js';

const KNOWN = raw(`[${ACTION_TYPES.map((type) => `'${type}'`).join()}]`);

/** For each `named_key`, as `value`, the sorted types of the actions that have it. */
export function actionTypesOf(key: Sql, where: Sql): Sql {
  const actions = sql`(SELECT ${key} AS named_key, action_type FROM events WHERE ${where} AND action_type <> '') AS actions`;
  return byEngine({
    // The usual types are gathered as bits, because DuckDB cannot spill millions of lists to disk.
    duckdb: sql`(
      SELECT named_key,
        list_sort(list_concat(list_filter(${KNOWN}, lambda type, place: (bits >> place) & 1 = 1), others)) AS value
      FROM (
        SELECT named_key, bit_or(1::BIGINT << list_position(${KNOWN}, action_type)) AS bits FROM ${actions} GROUP BY named_key
      ) LEFT JOIN (
        SELECT named_key, list(action_type) AS others
        FROM (SELECT DISTINCT * FROM ${actions} WHERE NOT list_contains(${KNOWN}, action_type)) GROUP BY named_key
      ) USING (named_key)
    )`,
    clickhouse: sql`(
      SELECT named_key, arraySort(groupUniqArray(toString(action_type))) AS value FROM ${actions} GROUP BY named_key
    )`,
  });
}
