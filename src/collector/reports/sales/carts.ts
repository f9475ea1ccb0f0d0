// Reads carts as decimals, from the digits that were sent. No amount is ever a binary fraction.
import { jsonText, wholeJsonText } from '../../store/functions.js';
import { byEngine, raw, type Sql, sql } from '../../store/sql.js';

/** Past these a line is left out, so that no cart can make a sum overflow. */
const MAX_AMOUNT = raw('1e12');
const MAX_LINE_TOTAL = raw('1e15');

/** More than fit in an event, if they have their fields. */
const MAX_LINES = 5000;

/** Keeps DuckDB from working out a column anew for each mention in the filter above it. */
const ONCE = byEngine({ duckdb: sql`OFFSET 0`, clickhouse: sql`` });

const PRICE_PLACES = 8;
const QUANTITY_PLACES = 6;

/** NULL unless the text is a number of a size that fits. */
const decimal = (text: Sql, places: number): Sql =>
  byEngine({
    duckdb: sql`TRY_CAST(${text} AS DECIMAL(${raw(`${12 + places}, ${places}`)}))`,
    clickhouse: sql`toDecimal128(round(toDecimal128OrNull(${text}, 20), ${raw(String(places))}), ${raw(String(places))})`,
  });

export const NO_QUANTITY = decimal(sql`'0'`, QUANTITY_PLACES);

/** A sum of quantities, in the type of one. It is at most one line's quantity. */
export const asQuantity = (value: Sql): Sql =>
  byEngine({ duckdb: sql`CAST(${value} AS DECIMAL(18, 6))`, clickhouse: value });

/** The nearest JSON number. ClickHouse writes a decimal's own digits. */
export const asNumber = (amount: Sql): Sql =>
  byEngine({ duckdb: sql`CAST(CAST(${amount} AS VARCHAR) AS DOUBLE)`, clickhouse: amount });

/** As JSON, or `''`. */
const CART = byEngine({
  duckdb: sql`coalesce(json_extract(rest, '$.cart')::VARCHAR, '')`,
  clickhouse: sql`JSONExtractRaw(rest, 'cart')`,
});

/** A cart that cannot be read is still not none, which in a refund would stand for the whole order. */
export const HAS_LINES = sql`${CART} NOT IN ('', 'null', '[]')`;

/** Every entry of the events' carts, whether or not it can be counted. One past `MAX_LINES` stands for the rest. */
function cartEntries(where: Sql, isRefund: boolean): Sql {
  // A lone line counts as a list of one.
  const carts = sql`(
    SELECT api_key, id_key, time, if(left(cart, 1) = '[', cart, concat('[', cart, ']')) AS list
    FROM (SELECT api_key, id_key, time, ${CART} AS cart FROM events WHERE ${where}) AS carts WHERE cart NOT IN ('', 'null')
  )`;
  const maxLines = raw(String(MAX_LINES + 1));
  const entries = byEngine({
    duckdb: sql`SELECT api_key, id_key, time, unnest(cart) AS line, generate_subscripts(cart, 1) AS place
      FROM (SELECT api_key, id_key, time, json_extract(list, '$[*]')[:${maxLines}] AS cart FROM ${carts})`,
    clickhouse: sql`SELECT api_key, id_key, time, line, place
      FROM (SELECT api_key, id_key, time, arraySlice(JSONExtractArrayRaw(list), 1, ${maxLines}) AS cart FROM ${carts} AS lists) AS carts
      ARRAY JOIN cart AS line, arrayEnumerate(cart) AS place`,
  });
  const member = (key: string): Sql => jsonText(sql`line`, key);
  const amount = (key: string, otherwise: string, places: number): Sql =>
    decimal(sql`coalesce(nullIf(${wholeJsonText(sql`line`, key)}, ''), ${otherwise})`, places);
  // Some shops write what is refunded as a negative quantity.
  const quantity = amount('quantity', '1', QUANTITY_PLACES);
  // A refund is at the purchase's price, so its own need not be readable.
  const price = amount('price', '0', PRICE_PLACES);
  return sql`(
    SELECT api_key, id_key, time, place, ${member('contentId')} AS content_id, upper(${member('currency')}) AS currency,
      ${isRefund ? sql`abs(${quantity})` : quantity} AS quantity,
      ${isRefund ? sql`coalesce(${price}, ${decimal(sql`'0'`, PRICE_PLACES)})` : price} AS price
    FROM (${entries}) AS entries ${ONCE}
  )`;
}

const size = (column: string): Sql => raw(`abs(CAST(coalesce(${column}, 0) AS DOUBLE))`);

const IS_COUNTABLE = sql`(place <= ${MAX_LINES} AND quantity IS NOT NULL AND quantity > 0 AND price IS NOT NULL
  AND (content_id <> '' OR price <> 0) AND greatest(${size('quantity')}, ${size('price')}) < ${MAX_AMOUNT}
  AND ${size('quantity')} * ${size('price')} < ${MAX_LINE_TOTAL})`;

/** The lines of the events' carts: `api_key`, `id_key`, `place`, `content_id`, `currency`, `quantity` and `price`. */
export const cartLines = (where: Sql, { isRefund = false } = {}): Sql =>
  sql`(SELECT * FROM ${cartEntries(where, isRefund)} AS lines WHERE ${IS_COUNTABLE})`;

/** The `time` of each line that `cartLines` leaves out. */
export const uncountedLines = (where: Sql, { isRefund = false } = {}): Sql =>
  sql`(SELECT time FROM ${cartEntries(where, isRefund)} AS lines WHERE NOT ${IS_COUNTABLE})`;
