import { html, type TemplateResult } from 'lit';
import type { ReportRows } from '../../../protocol/reports.js';
import { change } from '../../components/change.js';
import { type Column, compared, dimension, figure, text } from '../../components/columns.js';
import { wholeTable } from '../../components/table.js';
import { dimensionSelect } from '../../controls/dimension-select.js';
import { count, decimal, money } from '../../format.js';
import { navigate } from '../../route.js';
import { card } from '../cards.js';
import type { Page, PageContext } from '../page.js';
import { reportTable } from '../report-table.js';
import { unseenWarning } from './unseen.js';

type Sale = ReportRows['revenue'];
type Takings = { currency: string } & Record<Sale['credit'] | 'total', number>;

const CREDITS = { click: 'After a click', view: 'After a view', none: 'No credit', total: 'Total' };

const NO_SALES = 'No purchases in this period. The datalayer plugin or a purchase action sends them.';

const SALE_COLUMNS: Column<Sale>[] = [
  { ...text('credit', 'Credit'), show: ({ credit }) => CREDITS[credit] },
  compared({
    ...figure('revenue', 'Revenue'),
    show: ({ revenue, currency }: Sale) => money(revenue, currency),
  }),
  text('currency', 'Currency'),
  figure('orders', 'Orders', count, 'One order can be in several rows'),
  figure('units', 'Units', decimal),
];

function byCurrency(rows: Sale[]): Map<string, Takings> {
  const all = new Map<string, Takings>();
  for (const { currency, credit, revenue } of rows) {
    const takings = all.get(currency) ?? { currency, click: 0, view: 0, none: 0, total: 0 };
    takings[credit] += revenue;
    takings.total += revenue;
    all.set(currency, takings);
  }
  return all;
}

async function revenueCard({
  report,
  previous,
  arrangement,
}: PageContext): Promise<TemplateResult | undefined> {
  // Only valid traffic earns revenue, so this gives one row for each credit and currency.
  const by = 'traffic';
  const [current, before] = await Promise.all([
    report('revenue', { by }),
    previous && report('revenue', { by, from: previous.from, to: previous.to }),
  ]);
  const rows = [...byCurrency(current.rows).values()];
  if (rows.length === 0) return undefined;
  const earlier = before && byCurrency(before.rows);
  const amounts = (Object.keys(CREDITS) as (keyof typeof CREDITS)[]).map(
    (key): Column<Takings> => ({
      ...figure(key, CREDITS[key]),
      show(row) {
        const format = (amount: number): string => money(amount, row.currency);
        const then = earlier && (earlier.get(row.currency)?.[key] ?? 0);
        return html`${format(row[key])} ${change('count', row[key], then, format)}`;
      },
    }),
  );
  const columns = [text('currency', 'Currency'), ...amounts];
  return card(
    { title: 'Revenue', about: 'Less refunds, from valid traffic. Currencies are never added together' },
    html`
      ${wholeTable({ label: 'Revenue', columns, rows, arrangement: arrangement('Revenue') })}
      <p class="note">
        A sale is credited to the buyer’s last click on the item in the 7 days before, or else to their last view of it in
        the day before. Credit says what came before a sale, not what caused it.
      </p>`,
  );
}

export const sales: Page = {
  id: 'sales',
  title: 'Sales',
  ranged: true,
  compares: true,
  async load(context) {
    const by = context.route.by ?? 'contentId';
    const [names, warning, revenue, lines] = await Promise.all([
      context.dimensions(),
      unseenWarning(context),
      revenueCard(context),
      reportTable(context, {
        title: 'Sales',
        about: 'One row for each value, credit and currency. Click a row to filter by it',
        empty: NO_SALES,
        report: 'revenue',
        query: { by },
        columns: [...by.split(',').map((name) => dimension(name)), ...SALE_COLUMNS],
      }),
    ]);
    return {
      controls: dimensionSelect('Break down by', names, by, (name) => navigate({ by: name })),
      figures: html`${warning}${revenue}${lines}`,
    };
  },
};
