import { html, type TemplateResult } from 'lit';
import { count } from '../format.js';

export type Cell = string | number | null;

export interface Column<Row> {
  label: string;
  /** Says what the figure means. */
  hint?: string;
  numeric?: boolean;
  /** What the column is sorted and searched by. */
  value(row: Row): Cell;
  show(row: Row): string | TemplateResult;
}

const NOTHING = '–';

export const text = <Key extends string>(key: Key, label: string): Column<Record<Key, string>> => ({
  label,
  value: (row) => row[key],
  show: (row) => row[key] || NOTHING,
});

export const figure = <Key extends string>(
  key: Key,
  label: string,
  format: (value: number) => string = count,
  hint?: string,
): Column<Record<Key, number | null>> => ({
  label,
  hint,
  numeric: true,
  value: (row) => row[key],
  show(row) {
    const value: number | null = row[key];
    return value === null ? NOTHING : format(value);
  },
});

/** Puts more text behind a cell, a click away. */
export const expandable = <Row>(column: Column<Row>, more: (row: Row) => string): Column<Row> => ({
  ...column,
  show: (row) =>
    more(row)
      ? html`<details><summary>${column.show(row)}</summary><pre>${more(row)}</pre></details>`
      : column.show(row),
});

const collator = new Intl.Collator(undefined, { numeric: true });

/** Rows where nothing was measured come last in both directions. */
export function sortRows<Row>(rows: Row[], column: Column<Row>, descending: boolean): Row[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [column.value(first), column.value(second)];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`);
    return descending ? -order : order;
  });
}
