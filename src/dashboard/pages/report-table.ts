import { html, type TemplateResult } from 'lit';
import type { ReportName, ReportQuery, ReportRows } from '../../protocol/reports.js';
import { change } from '../components/change.js';
import { type Column, identityOf } from '../components/columns.js';
import { PAGE_ROWS, tablePage } from '../components/table.js';
import { card, csvButton, empty, type Wording } from './cards.js';
import type { PageContext } from './page.js';

interface ReportTable<Name extends ReportName> extends Wording {
  /** Shown in place of a report without rows. */
  empty: string;
  report: Name;
  query?: ReportQuery;
  columns: Column<ReportRows[NoInfer<Name>]>[];
}

function withChanges<Row extends object>(
  columns: Column<Row>[],
  previous: { rows: Row[]; truncated?: true },
): Column<Row>[] {
  const earlier = new Map(previous.rows.map((row) => [identityOf(row, columns), row]));
  return columns.map((column) => {
    const { change: kind, key, value, show } = column;
    if (!kind) return column;
    return {
      ...column,
      show(row) {
        const old = earlier.get(identityOf(row, columns));
        if (value(row) === null || (old && value(old) === null)) return show(row);
        const absent = kind === 'count' && !previous.truncated ? 0 : undefined;
        const before = old ? Number(value(old)) : absent;
        return html`${show(row)} ${change(kind, Number(value(row)), before, (then) => show({ ...row, [key]: then }))}`;
      },
    };
  });
}

/** A card with a page of a report. The collector searches and sorts all the rows. */
export async function reportTable<Name extends ReportName>(
  context: PageContext,
  table: ReportTable<Name>,
): Promise<TemplateResult> {
  const { report } = context;
  const { title, report: name, query, columns } = table;
  const arrangement = context.arrangement(title);
  const { search, offset } = arrangement;
  const arranged = {
    ...query,
    search: search || undefined,
    sort: arrangement.sortAmong(columns) ?? query?.sort,
  };
  // No day is in both periods, so each would be called new.
  const previous = columns.some(({ key }) => key === 'day') ? undefined : context.previous;
  const [{ rows, truncated = false }, before] = await Promise.all([
    report(name, { ...arranged, offset, limit: PAGE_ROWS }),
    previous && report(name, { ...query, from: previous.from, to: previous.to }),
  ]);
  const shown = before ? withChanges(columns, before) : columns;
  const body =
    rows.length > 0 || arrangement.wasSearched || offset > 0
      ? tablePage({ label: title, columns: shown, rows, arrangement }, truncated)
      : empty(context.filters.length > 0 ? 'Nothing in this period matches the filters.' : table.empty);
  return card(table, body, csvButton(context, title, name, arranged));
}
