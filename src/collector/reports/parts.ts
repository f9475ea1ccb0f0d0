import { listOf, raw, type Sql, sql, staged } from '../store/sql.js';

/**
 * A report is a union of parts, each of which sums some rows by the report's keys. Gives a function that makes a
 * part from its own columns, and takes the others from `blank`.
 */
export const partsBy =
  <Name extends string>(keys: Sql, blank: Record<Name, Sql>) =>
  (rows: Sql, values: Partial<Record<Name, Sql>>): Sql => {
    const columns = Object.entries<Sql>({ ...blank, ...values }).map(
      ([name, value]) => sql`${value} AS ${raw(name)}`,
    );
    const summed = staged(sql`SELECT ${keys}, ${listOf(...columns)} FROM ${rows} AS source GROUP BY ${keys}`);
    return sql`SELECT * FROM ${summed} AS part`;
  };
