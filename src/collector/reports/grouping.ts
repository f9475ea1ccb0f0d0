import { Refusal } from '../errors.js';
import { jsonText, latest, textField } from '../store/functions.js';
import { type Sql, sql } from '../store/sql.js';
import { aroundRange } from './impressions.js';
import type { Query } from './query.js';

/**
 * Adds `label`, an imported field, to rows that have `content_id` and `view_id`. The join happens at reading,
 * so it does not matter whether the events or the import came first. Rows with no match get `''`.
 */
export function withImportedField(rows: Sql, query: Query): Sql {
  const { scope, name, field, join } = query;
  if (!scope || !name || !field) throw new Refusal('This report needs scope, name and field.');
  const byValue = sql`(
    SELECT value AS matched, ${jsonText(sql`fields`, field)} AS imported
    FROM items WHERE scope = ${scope} AND name = ${name}
  )`;
  // A view has one label, that of its last connection, so that no row is counted twice.
  const byView = sql`(
    SELECT view_id AS matched, imported FROM (
      SELECT view_id, ${latest(textField('value'))} AS connected FROM events
      WHERE type = 'connection' AND view_id <> '' AND ${aroundRange(query)}
        AND ${textField('scope')} = ${scope} AND ${textField('name')} = ${name}
      GROUP BY view_id
    ) AS connections
    JOIN ${byValue} AS by_value ON connected = by_value.matched
  )`;
  const [labels, column] = join === 'content' ? [byValue, sql`content_id`] : [byView, sql`view_id`];
  return sql`(
    SELECT unlabelled.*, coalesce(imported, '') AS label
    FROM ${rows} AS unlabelled LEFT JOIN ${labels} AS labels ON ${column} = matched
  )`;
}
