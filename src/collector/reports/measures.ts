import { jsonMembers } from '../store/functions.js';
import { listOf, raw, type Sql, sql, unionOf } from '../store/sql.js';
import { columnsFor, columnsNamed } from './cut.js';
import { expectedClicks } from './expected-clicks.js';
import { actions, renders } from './followers.js';
import { CTR, DISTINCT_VISITORS, impressions, type Outcome } from './impressions.js';
import { partsBy } from './parts.js';
import type { Dimension, Selection } from './selection.js';

/** Anyone can invent action types. Past this many in a row, the rarest are added up as `(other)`. */
const MAX_ACTION_TYPES = 100;

/** Each kind of event is summed by itself into parts, with these where it has nothing to say. */
const BLANK_PART = {
  impressions: sql`0`,
  viewers: sql`0`,
  clicks: sql`0`,
  dwell: sql`NULL`,
  actions: sql`0`,
  by_type: sql`NULL`,
  renders: sql`0`,
  seen_renders: sql`0`,
  expected: sql`NULL`,
};

type Part = keyof typeof BLANK_PART;

const MEASURES = {
  impressions: { total: sql`sum(impressions)`, parts: ['impressions'] },
  viewers: { total: sql`sum(viewers)`, parts: ['viewers'] },
  actions: { total: sql`sum(actions)`, parts: ['actions'] },
  clicks: { total: sql`sum(clicks)`, parts: ['impressions', 'clicks'] },
  ctr: { total: CTR, parts: ['impressions', 'clicks'] },
  dwellMs: { total: sql`max(dwell)`, parts: ['impressions', 'dwell'] },
  renders: { total: sql`sum(renders)`, parts: ['renders'] },
  seenRate: { total: sql`sum(seen_renders) / nullIf(sum(renders), 0)`, parts: ['renders'] },
  actionsByType: { total: sql`max(by_type)`, parts: ['actions', 'by_type'] },
  expectedClicks: { total: sql`coalesce(max(expected), 0)`, parts: ['expected'] },
} satisfies Record<string, { total: Sql; parts: Part[] }>;

export type Measure = keyof typeof MEASURES;

export const BREAKDOWN_MEASURES = Object.keys(MEASURES) as Measure[];
export const CONTENT_MEASURES = BREAKDOWN_MEASURES.slice(0, BREAKDOWN_MEASURES.indexOf('actionsByType'));

const countsByType = (done: Sql, keys: Sql): Sql => sql`(
  SELECT ${keys}, if(place > ${MAX_ACTION_TYPES}, '(other)', action_type) AS label, sum(n) AS total FROM (
    SELECT *, row_number() OVER (PARTITION BY ${keys} ORDER BY n DESC, action_type) AS place
    FROM (SELECT ${keys}, action_type, count(*) AS n FROM ${done} AS done GROUP BY ${keys}, action_type) AS counted
  ) AS ranked GROUP BY ${keys}, label
)`;

/** Rows are by the dimensions, or without any by collection and content id. Only what is asked for is joined. */
export function measured(query: Selection, by: Dimension[], wanted: Measure[]): Sql {
  const needs = new Set(wanted.flatMap((name): Part[] => MEASURES[name].parts));
  const item = by.length > 0 ? {} : columnsNamed('collection', 'content_id');
  const keys = listOf(...columnsFor(by), ...Object.values(item));

  const part = partsBy(keys, BLANK_PART);
  const seen = (...outcomes: Outcome[]): Sql =>
    impressions(query, { by, outcomes, columns: { ...item, ...columnsNamed('visitor_key') } });
  const done = actions(query, { by, columns: columnsNamed('action_type') });
  const parts = unionOf(
    needs.has('clicks')
      ? part(seen('clicked'), { impressions: sql`count(*)`, clicks: sql`count(clicked)` })
      : needs.has('impressions') && part(seen(), { impressions: sql`count(*)` }),
    needs.has('viewers') && part(seen(), { viewers: DISTINCT_VISITORS }),
    needs.has('dwell') &&
      part(sql`(SELECT * FROM ${seen('dwell_ms')} AS seen WHERE dwell_ms IS NOT NULL)`, {
        dwell: sql`avg(dwell_ms)`,
      }),
    needs.has('by_type')
      ? part(countsByType(done, keys), {
          actions: sql`sum(total)`,
          by_type: jsonMembers(sql`label`, sql`total`),
        })
      : needs.has('actions') && part(done, { actions: sql`count(*)` }),
    needs.has('renders') &&
      part(renders(query, { by, columns: item }), {
        renders: sql`count(*)`,
        seen_renders: sql`count(was_seen)`,
      }),
    needs.has('expected') &&
      part(expectedClicks(query, by), { expected: sql`round(sum(expected_clicks), 9)` }),
  );
  const totals = wanted.map((name) => sql`${MEASURES[name].total} AS ${raw(`"${name}"`)}`);
  return sql`SELECT ${keys}, ${listOf(...totals)} FROM (${parts}) AS parts GROUP BY ${keys}`;
}
