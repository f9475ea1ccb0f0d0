// The functions that the two engines spell differently. Everything else is written once.
import { byEngine, raw, type Sql, sql } from './sql.js';

const pointerTo = (key: string): string => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;

/** A JSON object's member as text, or `''`. */
export const jsonText = (json: Sql, key: string): Sql =>
  byEngine({
    duckdb: sql`coalesce(json_extract_string(${json}, ${pointerTo(key)}), '')`,
    clickhouse: sql`coalesce(JSONExtract(${json}, ${key}, 'Nullable(String)'), '')`,
  });

/** One of an event's fields that has no column of its own, or `''`. */
export const textField = (key: string): Sql => jsonText(sql`rest`, key);

/** As `textField`, but a number or NULL. */
export const numberField = (key: string): Sql =>
  byEngine({
    duckdb: sql`TRY_CAST(json_extract_string(rest, ${pointerTo(key)}) AS DOUBLE)`,
    clickhouse: sql`JSONExtract(rest, ${key}, 'Nullable(Float64)')`,
  });

/** Exact, and interpolated between the two nearest values. */
export const quantile = (share: number, values: Sql): Sql =>
  byEngine({
    duckdb: sql`quantile_cont(${values}, ${raw(String(share))})`,
    clickhouse: sql`quantileExactInclusive(${raw(String(share))})(${values})`,
  });

export const countWhere = (condition: Sql): Sql => sql`count(CASE WHEN ${condition} THEN 1 END)`;

export const withoutQuery = (url: Sql): Sql =>
  byEngine({
    duckdb: sql`regexp_replace(${url}, '[?][^#]*', '', 'g')`,
    clickhouse: sql`replaceRegexpAll(${url}, '[?][^#]*', '')`,
  });

/** The value in the group's latest event. Arrival settles a tie. */
export const latest = (value: Sql): Sql => sql`argMax(${value}, (time, seq))`;
