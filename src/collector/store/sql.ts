export type EngineName = 'duckdb' | 'clickhouse';

/** Numbers are bound as 64-bit integers. */
type Parameter = string | number | bigint;

interface Rendering {
  engine: EngineName;
  /** Takes a value and gives the placeholder that stands for it. */
  bind(value: Parameter): string;
  /** Has a query run ahead of the statement, and gives the name of the table that will hold its rows. */
  stage?(query: Sql): string;
}

/** A statement or a part of one, not yet spelled for an engine. */
export type Sql = (rendering: Rendering) => string;

/** Parts are spliced in and every other value is bound, so text from outside never becomes SQL. */
export const sql =
  (strings: TemplateStringsArray, ...values: (Sql | Parameter)[]): Sql =>
  (rendering) =>
    strings.reduce((text, after, index) => {
      const value = values[index - 1] as Sql | Parameter;
      return text + (typeof value === 'function' ? value(rendering) : rendering.bind(value)) + after;
    });

/** Only for text that is written in this program. */
export const raw =
  (text: string): Sql =>
  () =>
    text;

export const byEngine =
  (spellings: Record<EngineName, Sql>): Sql =>
  (rendering) =>
    spellings[rendering.engine](rendering);

/**
 * A subquery that DuckDB works out by itself first, and once however often it is mentioned. The joins of a single
 * statement all hold their memory together, and then all spill. It cannot mention an outer `WITH`.
 */
export const staged =
  (query: Sql): Sql =>
  (rendering) =>
    rendering.stage?.(query) ?? `(${query(rendering)})`;

export const joinSql =
  (parts: (Sql | Parameter)[], separator: string): Sql =>
  (rendering) =>
    parts.map((part) => sql`${part}`(rendering)).join(separator);

/** Every condition that is present; true if there is none. */
export const allOf = (...conditions: (Sql | undefined)[]): Sql =>
  sql`(${joinSql([sql`true`, ...conditions.filter((condition) => condition !== undefined)], ' AND ')})`;

/** A comparison such as `time >=`, or nothing if there is no value to compare with. */
export const ifGiven = (comparison: Sql, value: Parameter | undefined): Sql | undefined =>
  value === undefined ? undefined : sql`${comparison} ${value}`;

/** A list with commas, of the parts that are present. */
export const listOf = (...parts: (Sql | false | undefined)[]): Sql =>
  joinSql(
    parts.filter((part) => !!part),
    ', ',
  );

export const unionOf = (...selects: (Sql | false | undefined)[]): Sql =>
  joinSql(
    selects.filter((select) => !!select),
    ' UNION ALL ',
  );
