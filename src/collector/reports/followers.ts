// The events that come with impressions: actions and exposures, which name one, and renders, which share its slot.
import { allOf, listOf, raw, type Sql, sql, staged } from '../store/sql.js';
import {
  columnAt,
  columnsFor,
  columnsNamed,
  cut,
  dimensionsOf,
  passesFilters,
  type Source,
  withDimensions,
} from './cut.js';
import { impressionsNamed, NAMED_KEY } from './impressions.js';
import type { Dimension } from './selection.js';
import { aroundRange, inCollection, inRange, type Selection } from './selection.js';

interface Wanted {
  by?: Dimension[];
  columns?: Source['columns'];
}

/**
 * The events of some types that the request selects. They take the dimensions of the impression that they name,
 * or else their own. For `collection` and `content_id`, it is the other way round, unless that could label a row
 * with what the filters left out.
 */
export function followers(selection: Selection, types: Sql, { by = [], columns }: Wanted): Sql {
  const dimensions = dimensionsOf(selection, by);
  const where = sql`${types} AND ${inRange(selection)}`;
  const item = columnsNamed('collection', 'content_id');
  const own = withDimensions(
    selection,
    {
      from: sql`events WHERE ${where}`,
      columns: { ...columnsNamed('api_key'), named_key: NAMED_KEY, ...item, ...columns },
    },
    dimensions,
  );
  const needsImpression = dimensions.length > 0 ? sql`true` : sql`(collection = '' OR content_id = '')`;
  const keys = sql`(SELECT impression_key FROM events WHERE ${where} AND impression_key <> 0 AND ${needsImpression})`;
  const given = listOf(
    ...Object.keys(item).map((name) =>
      raw(
        selection.conditions.length > 0
          ? `coalesce(seen.${name}, done.${name}) AS ${name}`
          : `coalesce(nullIf(done.${name}, ''), seen.${name}, '') AS ${name}`,
      ),
    ),
    ...['api_key', ...Object.keys(columns ?? {})].map((name) => raw(`done.${name} AS ${name}`)),
    ...dimensions.map(
      (_, index) => sql`coalesce(seen.${columnAt(index)}, done.${columnAt(index)}) AS ${columnAt(index)}`,
    ),
  );
  const seen = staged(sql`
    SELECT ${listOf(sql`seen_key`, ...Object.values(item), ...columnsFor(dimensions))}
    FROM ${impressionsNamed(selection, keys, { by: dimensions, columns: item })} AS seen`);
  return sql`(
    SELECT * FROM (
      SELECT ${given} FROM ${own} AS done LEFT JOIN ${seen} AS seen ON named_key = seen_key
    ) AS placed WHERE ${inCollection(selection)} AND ${passesFilters(selection, dimensions)}
  )`;
}

export const actions = (selection: Selection, wanted: Wanted): Sql =>
  followers(selection, sql`type = 'action'`, wanted);

/** The renders that the request selects, with `was_seen` (1 or NULL). `where` holds for their impressions too. */
export function renders(selection: Selection, { by, columns }: Wanted, where?: Sql): Sql {
  const isRender = allOf(sql`type = 'render'`, inRange(selection), inCollection(selection), where);
  const source = {
    from: sql`events WHERE ${isRender}`,
    columns: { ...columnsNamed('api_key', 'slot_key'), ...columns },
  };
  return sql`(
    SELECT rendered.*, was_seen FROM ${cut(selection, source, by)} AS rendered
    LEFT JOIN (
      SELECT DISTINCT api_key AS site, slot_key AS seen_slot, 1 AS was_seen FROM events
      WHERE ${allOf(sql`type = 'impression'`, aroundRange(selection), where)}
        AND slot_key IN (SELECT slot_key FROM events WHERE ${isRender})
    ) AS seen ON api_key = site AND slot_key = seen_slot
  )`;
}
