import type { Column } from './columns.js';

const TYPING_PAUSE_MS = 250;

const collator = new Intl.Collator(undefined, { numeric: true });

/** How a table is sorted, searched and paged. */
export class Arrangement {
  order?: { key: string; descending: boolean };
  search = '';
  /** The box must stay once it is in use, however few rows are left. */
  wasSearched = false;
  offset = 0;

  constructor(private readonly onChange: (delayMs: number) => void) {}

  sortBy(key: string, descendingFirst: boolean): void {
    this.order = { key, descending: this.order?.key === key ? !this.order.descending : descendingFirst };
    this.turnTo(0);
  }

  searchFor(text: string): void {
    this.search = text.trim();
    this.wasSearched = true;
    this.offset = 0;
    this.onChange(TYPING_PAUSE_MS);
  }

  turnTo(offset: number): void {
    this.offset = offset;
    this.onChange(0);
  }

  /** For other rows in the same table, which keep only the order. */
  rewind(): void {
    this.search = '';
    this.wasSearched = false;
    this.offset = 0;
  }

  /** As the collector takes it. The column may be gone, since some depend on the address. */
  sortAmong<Row>(columns: Column<Row>[]): string | undefined {
    const { key, descending } = this.order ?? {};
    return columns.some((column) => column.key === key) ? `${descending ? '-' : ''}${key}` : undefined;
  }

  /** Searches and sorts rows that are all here. Those where nothing was measured come last in both directions. */
  apply<Row>(rows: Row[], columns: Column<Row>[]): Row[] {
    const wanted = this.search.toLowerCase();
    const matches = (row: Row): boolean =>
      columns.some(({ numeric, value }) => !numeric && `${value(row)}`.toLowerCase().includes(wanted));
    const found = wanted ? rows.filter(matches) : rows;
    const column = columns.find(({ key }) => key === this.order?.key);
    if (!column) return found;
    return found.toSorted((first, second) => {
      const [a, b] = [column.value(first), column.value(second)];
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      const order = typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`);
      return this.order?.descending ? -order : order;
    });
  }
}
