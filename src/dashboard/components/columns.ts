import { html, type TemplateResult } from 'lit';
import { labelOf, valueIn, valueLabel } from '../dimensions.js';
import type { Filter } from '../filters.js';
import { count } from '../format.js';
import type { ChangeKind } from './change.js';

export type Cell = string | number | null;

export interface Column<Row> {
  /** The collector's name for it. */
  key: string;
  label: string;
  /** Says what the figure means. */
  hint?: string;
  numeric?: boolean;
  /** Set on the columns that show their change since the previous period. */
  change?: ChangeKind;
  /** What the column is sorted and searched by. */
  value(row: Row): Cell;
  show(row: Row): string | TemplateResult;
  /** What a click on the cell filters by. */
  filter?(row: Row): Filter;
}

export const NOTHING = '–';

export const text = <Key extends string>(key: Key, label: string): Column<Record<Key, string>> => ({
  key,
  label,
  value: (row) => row[key],
  show: (row) => row[key] || NOTHING,
});

/** The values of a dimension, which a row holds under its name or under `key`. */
export const dimension = (name: string, key = name): Column<object> => ({
  key,
  label: labelOf(name),
  value: (row) => valueIn(row, key),
  show: (row) => valueLabel(valueIn(row, key)),
  filter: (row) => ({ dimension: name, value: valueIn(row, key) }),
});

export const figure = <Key extends string>(
  key: Key,
  label: string,
  format: (value: number) => string = count,
  hint?: string,
): Column<Partial<Record<Key, number | null>>> => ({
  key,
  label,
  hint,
  numeric: true,
  value: (row) => row[key] ?? null,
  show(row) {
    const value: number | null | undefined = row[key];
    return typeof value === 'number' ? format(value) : NOTHING;
  },
});

export const compared = <Row>(column: Column<Row>, change: ChangeKind = 'count'): Column<Row> => ({
  ...column,
  change,
});

/** Puts more text behind a cell, a click away. */
export const expandable = <Row>(column: Column<Row>, more: (row: Row) => string): Column<Row> => ({
  ...column,
  show: (row) =>
    more(row)
      ? html`<details><summary>${column.show(row)}</summary><pre>${more(row)}</pre></details>`
      : column.show(row),
});

/** The text that tells a row from the others. */
export const identityOf = <Row>(row: Row, columns: Column<Row>[]): string =>
  JSON.stringify(columns.filter(({ numeric }) => !numeric).map((column) => column.value(row)));
