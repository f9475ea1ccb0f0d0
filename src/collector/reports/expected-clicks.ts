import { listOf, type Sql, sql, staged } from '../store/sql.js';
import { columnsFor } from './cut.js';
import { POSITION } from './dimensions.js';
import { impressions } from './impressions.js';
import type { Condition, Dimension, Selection } from './selection.js';

const SLOT = { slot_collection: sql`collection`, slot_position: POSITION };
const SLOT_KEYS = sql`api_key, slot_collection, slot_position`;

/** An item is judged against all that stood in its place, so filters that pick items do not narrow the rates. */
const narrowsRates = ({ dimension, binding }: Condition): boolean =>
  binding || (dimension.kind !== 'content' && dimension.name !== 'insertionId');

function bySlot(selection: Selection, by: Dimension[]): Sql {
  const keys = listOf(...columnsFor(by), SLOT_KEYS);
  return staged(sql`
    SELECT ${keys}, count(*) AS shown, count(clicked) AS clicks
    FROM ${impressions(selection, { by, columns: SLOT, outcomes: ['clicked'] })} AS seen GROUP BY ${keys}`);
}

/** For each row of a breakdown and each slot that it was shown in: its impressions there, times the slot's CTR. */
export function expectedClicks(selection: Selection, by: Dimension[]): Sql {
  const placed = bySlot(selection, by);
  const peers = selection.conditions.every(narrowsRates)
    ? placed
    : bySlot({ ...selection, conditions: selection.conditions.filter(narrowsRates) }, []);
  return sql`(
    SELECT ${listOf(...columnsFor(by))}, shown * rate AS expected_clicks FROM ${placed} AS placed JOIN (
      SELECT ${SLOT_KEYS}, sum(clicks) / sum(shown) AS rate FROM ${peers} AS peers GROUP BY ${SLOT_KEYS}
    ) AS rates USING (${SLOT_KEYS})
  )`;
}
