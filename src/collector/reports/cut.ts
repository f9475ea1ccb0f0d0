// Gives rows their dimensions, and keeps those that pass the filters.
import { hashOf } from '../store/functions.js';
import { allOf, joinSql, listOf, raw, type Sql, sql, staged } from '../store/sql.js';
import type { Dimension, Lookup, Selection } from './selection.js';

/** A dimension's name is users' text, so its column is known by its place: `d0`, `d1` and so on. */
export const columnAt = (index: number): Sql => raw(`d${index}`);

export const columnsFor = (dimensions: Dimension[]): Sql[] => dimensions.map((_, index) => columnAt(index));

/** Those that give the rows come first, and then those that only the filters need. */
export function dimensionsOf({ conditions }: Selection, by: Dimension[]): Dimension[] {
  const all = [...by, ...conditions.map(({ dimension }) => dimension)];
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

export const passesFilters = ({ conditions }: Selection, dimensions: Dimension[]): Sql =>
  allOf(
    ...conditions.map(({ dimension, values, excludes }) => {
      const column = columnAt(dimensions.findIndex(({ name }) => name === dimension.name));
      const isListed = joinSql(
        values.map((value) => sql`${column} = ${value}`),
        ' OR ',
      );
      return excludes ? sql`NOT (${isListed})` : sql`(${isListed})`;
    }),
  );

export interface Source {
  /** A table and its WHERE. */
  from: Sql;
  /** What to take from it, by the name that it is to have. */
  columns: Record<string, Sql>;
}

export const columnsNamed = (...names: string[]): Source['columns'] =>
  Object.fromEntries(names.map((name) => [name, raw(name)]));

/** The source's rows with a column for each dimension. A gap in the list leaves its column out. */
export function withDimensions(
  selection: Selection,
  { from, columns }: Source,
  dimensions: (Dimension | undefined)[],
): Sql {
  const taken = Object.entries(columns).map(([name, value]) => sql`${value} AS ${raw(name)}`);
  const given = Object.keys(columns).map((name) => raw(`own.${name} AS ${name}`));
  const joins: Sql[] = [];

  function join({ rows, on }: Lookup): Sql {
    const alias = `lookup${joins.length}`;
    const key = hashOf(...on.map(raw));
    const table = staged(sql`SELECT ${key} AS lookup_key, value FROM ${rows} AS found`);
    taken.push(sql`${key} AS ${raw(`${alias}_key`)}`);
    joins.push(sql`LEFT JOIN ${table} AS ${raw(`${alias} ON ${alias}.lookup_key = own.${alias}_key`)}`);
    return raw(`${alias}.value`);
  }

  for (const [index, dimension] of dimensions.entries()) {
    if (!dimension) continue;
    const column = columnAt(index);
    taken.push(sql`${dimension.own?.(selection) ?? sql`''`} AS ${column}`);
    const found = dimension.lookups?.(selection).map(join) ?? [];
    given.push(
      found.length > 0
        ? sql`coalesce(${listOf(...found)}, own.${column}) AS ${column}`
        : sql`own.${column} AS ${column}`,
    );
  }
  return sql`(SELECT ${listOf(...given)} FROM (SELECT ${listOf(...taken)} FROM ${from}) AS own ${joinSql(joins, ' ')})`;
}

/** The source's rows that pass the filters, each by its own dimensions. Those of `by` are `d0` and on. */
export function cut(selection: Selection, source: Source, by: Dimension[] = []): Sql {
  const dimensions = dimensionsOf(selection, by);
  return sql`(SELECT * FROM ${withDimensions(selection, source, dimensions)} AS uncut
    WHERE ${passesFilters(selection, dimensions)})`;
}
