// The joined row: one for each impression, with its dimensions and its outcomes. It is worked out from the raw
// events when it is asked for, and only as wide as it is asked for, so it can never be behind them.
import { hashOf, isOneOf } from '../store/functions.js';
import { allOf, raw, type Sql, sql, staged } from '../store/sql.js';
import { actionTypesOf } from './action-types.js';
import { columnsNamed, cut, type Source } from './cut.js';
import type { Dimension } from './selection.js';
import { aroundRange, inCollection, inRange, type Selection } from './selection.js';

export const IS_CLICK = sql`type = 'action' AND action_type = 'navigate'`;
export const IS_VALID = sql`traffic = 'valid'`;
export const IS_MEASURED = isOneOf(sql`trigger`, 'viewable', 'action');

/** An event with its site, and the impression that it names. A join on one number is far faster than on two columns. */
export const OWN_KEY = hashOf(sql`api_key`, sql`id_key`);
export const NAMED_KEY = hashOf(sql`api_key`, sql`impression_key`);

/** Gives a column of the row, and any join that it needs. */
type Follow = (following: Sql) => { value: Sql; join?: Sql };

const whether =
  (kind: Sql): Follow =>
  (following) => ({
    value: sql`CASE WHEN seen_key IN (SELECT ${NAMED_KEY} FROM events WHERE ${kind} AND ${following}) THEN 1 END`,
  });

const joined = (rows: Sql): ReturnType<Follow> => ({
  value: sql`outcome.value`,
  join: sql`LEFT JOIN ${rows} AS outcome ON seen_key = named_key`,
});

/** What followed an impression. Each is NULL where nothing did. */
const OUTCOMES = {
  clicked: whether(IS_CLICK),
  validly_clicked: whether(sql`${IS_CLICK} AND ${IS_VALID}`),
  dwell_ms: (following) =>
    joined(
      staged(sql`SELECT ${NAMED_KEY} AS named_key, sum(visible_ms) AS value FROM events
        WHERE type = 'exposure' AND ${following} GROUP BY named_key`),
    ),
  action_types: (following) => joined(actionTypesOf(NAMED_KEY, sql`type = 'action' AND ${following}`)),
} satisfies Record<string, Follow>;

export type Outcome = keyof typeof OUTCOMES;

interface Wanted {
  by?: Dimension[];
  /** Besides `api_key`, `id_key` and `seen_key`, which every row has. */
  columns?: Source['columns'];
  outcomes?: Outcome[];
  where?: Sql;
}

/** The impressions that the request selects. */
export function impressions(selection: Selection, { by, columns, outcomes = [], where }: Wanted): Sql {
  const from = sql`events WHERE ${allOf(sql`type = 'impression'`, inRange(selection), inCollection(selection), where)}`;
  const keys = { ...columnsNamed('api_key', 'id_key'), seen_key: OWN_KEY };
  const following = sql`impression_key <> 0 AND ${aroundRange(selection)}`;
  return outcomes.reduce(
    (rows, name) => {
      const { value, join = sql`` } = OUTCOMES[name](following);
      return sql`(SELECT seen.*, ${value} AS ${raw(name)} FROM ${rows} AS seen ${join})`;
    },
    cut(selection, { from, columns: { ...keys, ...columns } }, by),
  );
}

/** The impressions with these keys (`impression_key`) on any site, whatever the range and the filters. */
export const impressionsNamed = (selection: Selection, keys: Sql, wanted: Wanted): Sql =>
  impressions(
    { ...selection, from: undefined, to: undefined, collection: undefined, conditions: [] },
    { ...wanted, where: sql`id_key IN (SELECT impression_key FROM ${keys} AS named)` },
  );

/** From summed columns `clicks` and `impressions`. */
export const CTR = sql`coalesce(sum(clicks) / nullIf(sum(impressions), 0), 0)`;

/** The same id on two sites is two visitors. */
export const DISTINCT_VISITORS = sql`count(DISTINCT CASE WHEN visitor_key <> 0 THEN ${hashOf(sql`api_key`, sql`visitor_key`)} END)`;

/** For the column `session`. */
export const SESSION = sql`CASE WHEN session_id <> '' THEN ${hashOf(sql`api_key`, sql`session_id`)} END`;
