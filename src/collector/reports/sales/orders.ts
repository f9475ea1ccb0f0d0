import { hashOf, textField } from '../../store/functions.js';
import { byEngine, type Sql, sql } from '../../store/sql.js';
import { IS_VALID } from '../impressions.js';
import { during, known, type Selection } from '../selection.js';
import { asQuantity, cartLines, HAS_LINES, NO_QUANTITY } from './carts.js';

const ORDER_ID = textField('orderId');

/** Stands for the order and its site. A purchase without an `orderId` is an order by itself. */
const ORDER_KEY = hashOf(
  sql`api_key`,
  sql`if(${ORDER_ID} = '', concat('event ', id), concat('order ', ${ORDER_ID}))`,
);

export const validActions = (type: string, selection: Selection): Sql =>
  sql`type = 'action' AND action_type = ${type} AND ${IS_VALID} AND ${known(selection)}`;

/** Every valid copy of every order, whatever the range. */
export const copiesOf = (selection: Selection): Sql => sql`
  SELECT api_key, id_key, id, time, visitor_key, anon_user_id, user_id, ${ORDER_KEY} AS order_key, ${HAS_LINES} AS has_lines
  FROM events WHERE ${validActions('purchase', selection)}`;

/** By order and content id, the quantity refunded. Refunds with the same lines and `refundId` are one refund. */
function refundedLines(selection: Selection): Sql {
  const isRefund = validActions('refund-purchase', selection);
  const lines = cartLines(isRefund, { isRefund: true });
  const lineHash = hashOf(sql`content_id`, sql`quantity`);
  const linesHash = byEngine({ duckdb: sql`sum(${lineHash}::HUGEINT)`, clickhouse: sql`sum(${lineHash})` });
  return sql`(
    SELECT order_key AS refunded_order, content_id AS refunded_content, sum(quantity) AS refunded
    FROM ${lines} AS lines JOIN (
      SELECT api_key, order_key, min(id_key) AS first_key FROM (
        SELECT api_key, id_key, ${ORDER_KEY} AS order_key, ${hashOf(textField('refundId'))} AS refund_key FROM events WHERE ${isRefund}
      ) AS refunds JOIN (
        SELECT api_key, id_key, ${linesHash} AS lines_key FROM ${lines} AS lines GROUP BY api_key, id_key
      ) AS contents USING (api_key, id_key)
      GROUP BY api_key, order_key, refund_key, lines_key
    ) AS once ON lines.api_key = once.api_key AND id_key = first_key
    GROUP BY order_key, content_id
  )`;
}

/**
 * The lines of the orders in the range, with `units`: what is left after refunds, which take an item's lines in
 * the cart's order. Needs `copies`.
 */
export function soldLines(selection: Selection): Sql {
  // Shops often announce an order by its id alone, ahead of the copy that has its cart.
  const orders = sql`(
    SELECT api_key, id_key, time, order_key FROM (
      SELECT *, row_number() OVER (PARTITION BY order_key ORDER BY time, id) AS copy FROM copies WHERE has_lines
    ) AS numbered
    WHERE copy = 1 AND ${during(selection)} AND order_key NOT IN (
      SELECT ${ORDER_KEY} FROM events WHERE ${validActions('refund-purchase', selection)} AND NOT (${HAS_LINES})
    )
  )`;
  const bought = sql`(
    SELECT api_key, orders.time AS time, order_key, content_id, currency, price, quantity,
      sum(quantity) OVER (PARTITION BY order_key, content_id ORDER BY place ROWS UNBOUNDED PRECEDING) AS so_far
    FROM ${cartLines(sql`${validActions('purchase', selection)} AND ${during(selection)}`)} AS lines
    JOIN ${orders} AS orders USING (api_key, id_key)
  )`;
  return sql`
    SELECT api_key, time, order_key, content_id, currency, price,
      ${asQuantity(sql`least(quantity, so_far - coalesce(refunded, ${NO_QUANTITY}))`)} AS units
    FROM ${bought} AS bought
    LEFT JOIN ${refundedLines(selection)} AS refunds ON order_key = refunded_order AND content_id = refunded_content
    WHERE so_far > coalesce(refunded, ${NO_QUANTITY})`;
}
