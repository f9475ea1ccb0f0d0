import { countWhere } from '../store/functions.js';
import { listOf, type Sql, sql, staged, unionOf } from '../store/sql.js';
import { MINUTE_MS } from '../time.js';
import { columnsFor, columnsNamed } from './cut.js';
import { renders } from './followers.js';
import { IS_CLICK, IS_MEASURED, IS_VALID, impressions, NAMED_KEY } from './impressions.js';
import { partsBy } from './parts.js';
import type { Query } from './query.js';
import { repeatsOf } from './repeats.js';
import { during, known } from './selection.js';
import { dimensionColumns, measures, namesOf, type Table } from './table.js';

const CLICK_WINDOW_MS = 30 * MINUTE_MS;

/** A click can seem to precede its showing, if the two came in batches that were corrected differently. */
const CLOCK_SLACK_MS = MINUTE_MS;

const BLANK_PART = {
  gross: sql`0`,
  invalid: sql`0`,
  unmeasured: sql`0`,
  repeats: sql`0`,
  clicks: sql`0`,
  renders: sql`0`,
  seen_renders: sql`0`,
};

/** The selected billable impressions that were clicked in time, themselves or in a repeat. */
function clickedOf(query: Query, repeats: Sql): Sql {
  const { by, clickWindow = CLICK_WINDOW_MS, from } = query;
  // Each click counts for a showing between two times. One on a repeat counts for the first showing.
  const clicks = staged(sql`
    SELECT coalesce(first_key, named_key) AS clicked_key, coalesce(first_at, since) AS earliest, coalesce(first_at, until) AS latest
    FROM (
      SELECT ${NAMED_KEY} AS named_key, time - ${clickWindow} AS since, time + ${CLOCK_SLACK_MS} AS until FROM events
      WHERE ${IS_CLICK} AND ${IS_VALID} AND ${known(query)} AND ${during({ from: from && from - CLOCK_SLACK_MS })}
    ) AS clicks LEFT JOIN ${repeats} AS repeated ON named_key = repeat_key
    WHERE repeat_key IS NULL OR repeated_at BETWEEN since AND until`);
  const seen = impressions(query, {
    by,
    columns: columnsNamed('time'),
    where: sql`${IS_VALID} AND ${IS_MEASURED}`,
  });
  return sql`(
    SELECT seen.* FROM ${seen} AS seen SEMI JOIN ${clicks} AS clicks
      ON seen_key = clicked_key AND time >= earliest AND time <= latest
  )`;
}

export function billing(query: Query): Table {
  const { by } = query;
  const keys = listOf(...columnsFor(by));
  const repeats = repeatsOf(query);
  const seen = impressions(query, { by, columns: { is_valid: IS_VALID, is_measured: IS_MEASURED } });
  const marked = sql`(SELECT *, seen_key IN (SELECT repeat_key FROM ${repeats} AS repeated) AS is_repeat FROM ${seen} AS seen)`;
  const part = partsBy(keys, BLANK_PART);
  const parts = unionOf(
    part(marked, {
      gross: sql`count(*)`,
      invalid: countWhere(sql`NOT is_valid`),
      unmeasured: countWhere(sql`is_valid AND NOT is_measured`),
      repeats: countWhere(sql`is_repeat`),
    }),
    part(clickedOf(query, repeats), { clicks: sql`count(*)` }),
    part(renders(query, { by }, IS_VALID), { renders: sql`count(*)`, seen_renders: sql`count(was_seen)` }),
  );
  return {
    rows: sql`
      SELECT ${keys}, sum(gross) AS gross, sum(invalid) AS invalid, sum(unmeasured) AS unmeasured, sum(repeats) AS repeats,
        sum(gross) - sum(invalid) - sum(unmeasured) - sum(repeats) AS billable, sum(clicks) AS "billableClicks",
        sum(seen_renders) / nullIf(sum(renders), 0) AS "seenRate"
      FROM (${parts}) AS parts GROUP BY ${keys}`,
    columns: [
      ...dimensionColumns(by),
      ...measures('gross', 'invalid', 'unmeasured', 'repeats', 'billable', 'billableClicks', 'seenRate'),
    ],
    order: ['-gross', ...namesOf(by)],
  };
}
