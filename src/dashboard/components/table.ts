import { html, nothing, type TemplateResult } from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import { repeat } from 'lit/directives/repeat.js';
import { count } from '../format.js';
import { type Column, sortRows } from './columns.js';
import { LightElement } from './light-element.js';

const SEARCHABLE_FROM_ROWS = 10;
const FIRST_ROWS = 15;
const MORE_ROWS = 100;

/** A sortable table. Its order, search and length outlive a refresh of its rows. */
class SortableTable<Row> extends LightElement {
  static override properties = {
    label: {},
    columns: { attribute: false },
    rows: { attribute: false },
    shown: { state: true },
    sort: { state: true },
    search: { state: true },
  };

  label = '';
  columns: Column<Row>[] = [];
  rows: Row[] = [];
  private shown = FIRST_ROWS;
  private sort?: { index: number; descending: boolean };
  private search = '';

  private words(row: Row): string {
    return this.columns.map((column) => (column.numeric ? '' : column.value(row))).join(' ');
  }

  private arrangedRows(): Row[] {
    const wanted = this.search.trim().toLowerCase();
    const rows = this.rows.filter((row) => this.words(row).toLowerCase().includes(wanted));
    const column = this.sort && this.columns[this.sort.index];
    return this.sort && column ? sortRows(rows, column, this.sort.descending) : rows;
  }

  private heading({ label, hint, numeric = false }: Column<Row>, index: number): TemplateResult {
    const descending = this.sort?.index === index ? this.sort.descending : undefined;
    const order = descending === undefined ? undefined : descending ? 'descending' : 'ascending';
    const sort = (): void => {
      this.sort = { index, descending: descending === undefined ? numeric : !descending };
    };
    return html`
      <th scope="col" class=${numeric ? 'figure' : 'text'} aria-sort=${ifDefined(order)}>
        <button type="button" title=${ifDefined(hint)} @click=${sort}>${label}</button>
      </th>`;
  }

  private row(row: Row): TemplateResult {
    const cells = this.columns.map(
      (column) => html`<td class=${column.numeric ? 'figure' : 'text'}>${column.show(row)}</td>`,
    );
    return html`<tr>${cells}</tr>`;
  }

  private onSearch(event: Event): void {
    this.search = (event.target as HTMLInputElement).value;
  }

  private showMore(): void {
    this.shown += MORE_ROWS;
  }

  protected override render(): TemplateResult {
    const rows = this.arrangedRows();
    const hasText = this.columns.some((column) => !column.numeric);
    const searchable = this.search !== '' || (hasText && this.rows.length > SEARCHABLE_FROM_ROWS);
    return html`
      ${
        searchable
          ? html`<input type="search" placeholder="Search" aria-label="Search ${this.label}" @input=${this.onSearch}>`
          : nothing
      }
      <div class="scroller">
        <table aria-label=${this.label}>
          <thead><tr>${this.columns.map((column, index) => this.heading(column, index))}</tr></thead>
          <tbody>
            ${repeat(
              rows.slice(0, this.shown),
              // Keyed, so that an opened cell stays with its row when the order changes.
              (row, index) => (hasText ? this.words(row) : index),
              (row) => this.row(row),
            )}
          </tbody>
        </table>
      </div>
      ${rows.length === 0 ? html`<p class="note">No row matches.</p>` : nothing}
      ${
        rows.length > this.shown
          ? html`<p class="note">
              ${count(this.shown)} of ${count(rows.length)}
              <button type="button" @click=${this.showMore}>Show more</button>
            </p>`
          : nothing
      }`;
  }
}

customElements.define('seenkit-table', SortableTable);

export const table = <Row>(label: string, columns: Column<NoInfer<Row>>[], rows: Row[]): TemplateResult =>
  html`<seenkit-table .label=${label} .columns=${columns} .rows=${rows}></seenkit-table>`;
