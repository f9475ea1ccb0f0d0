import { html, nothing, type TemplateResult } from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import { repeat } from 'lit/directives/repeat.js';
import { describeFilters, narrowedTo } from '../filters.js';
import { count } from '../format.js';
import { linkWith, navigate, readRoute } from '../route.js';
import type { Arrangement } from './arrangement.js';
import { type Column, identityOf } from './columns.js';

export const PAGE_ROWS = 20;
const SEARCHABLE_FROM_ROWS = 10;

export interface Table<Row> {
  label: string;
  columns: Column<NoInfer<Row>>[];
  rows: Row[];
  arrangement: Arrangement;
  pageRows?: number;
  /** A last row, with "Total" in its first cell. */
  total?: NoInfer<Row>;
}

const alignment = ({ numeric }: { numeric?: boolean }): string => (numeric ? 'figure' : 'text');

function heading<Row>(column: Column<Row>, arrangement: Arrangement): TemplateResult {
  const { key, label, hint, numeric = false } = column;
  const direction = arrangement.order?.descending ? 'descending' : 'ascending';
  return html`
    <th scope="col" class=${alignment(column)} aria-sort=${arrangement.order?.key === key ? direction : nothing}>
      <button type="button" title=${ifDefined(hint)} @click=${() => arrangement.sortBy(key, numeric)}>${label}</button>
    </th>`;
}

/** The cell's text, as a link that filters by it if it can. */
export function cellContent<Row>(row: Row, column: Column<Row>): string | TemplateResult {
  const filter = column.filter?.(row);
  if (!filter) return column.show(row);
  const href = linkWith(narrowedTo(readRoute(), [filter]));
  return html`<a href=${href} title="Filter: ${describeFilters([filter])}">${column.show(row)}</a>`;
}

function line<Row>(row: Row, columns: Column<Row>[]): TemplateResult {
  const filters = columns.flatMap((column) => column.filter?.(row) ?? []);
  const filterByRow = ({ target }: MouseEvent): void => {
    // A drag that selects a figure to copy also ends in a click.
    if (filters.length === 0 || (target as Element).closest('a') || !getSelection()?.isCollapsed) return;
    navigate(narrowedTo(readRoute(), filters));
  };
  const cells = columns.map(
    (column) => html`<td class=${alignment(column)}>${cellContent(row, column)}</td>`,
  );
  return html`<tr @click=${filterByRow}>${cells}</tr>`;
}

function pager<Row>(table: Table<Row>, hasMore: boolean, all?: number): TemplateResult {
  const { label, rows, arrangement, pageRows = PAGE_ROWS } = table;
  const { offset } = arrangement;
  const turn = (text: string, by: number, possible: boolean): TemplateResult => html`
    <button
      type="button"
      aria-label="${text} rows of ${label}"
      aria-disabled=${!possible}
      @click=${() => possible && arrangement.turnTo(offset + by)}
    >${text}</button>`;
  const span = `Rows ${count(offset + 1)}–${count(offset + rows.length)}${all ? ` of ${count(all)}` : ''}`;
  return html`
    <p class="note pager">
      <span>${rows.length > 0 ? span : ''}</span>
      ${turn('Previous', -pageRows, offset > 0)}${turn('Next', pageRows, hasMore)}
    </p>`;
}

/** One page of rows that are already searched and sorted. */
export function tablePage<Row>(table: Table<Row>, hasMore: boolean, all?: number): TemplateResult {
  const { label, columns, rows, arrangement, total } = table;
  const { search, offset } = arrangement;
  const hasText = columns.some(({ numeric }) => !numeric);
  const onSearch = (event: Event): void => arrangement.searchFor((event.target as HTMLInputElement).value);
  const searchBox = html`<input type="search" placeholder="Search" aria-label="Search ${label}" @input=${onSearch}>`;
  const totals = (row: Row): TemplateResult[] =>
    columns.slice(1).map((column) => html`<td class=${alignment(column)}>${column.show(row)}</td>`);
  return html`
    <div class="table">
      ${arrangement.wasSearched || (hasText && offset + rows.length > SEARCHABLE_FROM_ROWS) ? searchBox : nothing}
      <div class="scroller">
        <table aria-label=${label}>
          <thead><tr>${columns.map((column) => heading(column, arrangement))}</tr></thead>
          <tbody>
            ${repeat(
              rows,
              // Keyed, so that an opened cell stays with its row when the order changes.
              (row, index) => (hasText ? identityOf(row, columns) : index),
              (row) => line(row, columns),
            )}
          </tbody>
          ${total && !search ? html`<tfoot><tr><th scope="row" class="text">Total</th>${totals(total)}</tr></tfoot>` : nothing}
        </table>
      </div>
      ${rows.length === 0 ? html`<p class="note">No row matches.</p>` : nothing}
      ${hasMore || offset > 0 ? pager(table, hasMore, all) : nothing}
    </div>`;
}

/** A table whose rows are all here. */
export function wholeTable<Row>(table: Table<Row>): TemplateResult {
  const { rows, columns, arrangement, pageRows = PAGE_ROWS } = table;
  const found = arrangement.apply(rows, columns);
  const end = arrangement.offset + pageRows;
  return tablePage(
    { ...table, rows: found.slice(arrangement.offset, end) },
    end < found.length,
    found.length,
  );
}
