import { html, nothing, type TemplateResult } from 'lit';
import type { ReportRows } from '../../../protocol/reports.js';
import { dimension } from '../../components/columns.js';
import { dimensionSelect } from '../../controls/dimension-select.js';
import { valueSelect } from '../../controls/value-select.js';
import { isUsable, labelOf, valueLabel } from '../../dimensions.js';
import { describeFilters, listsOf, valuesOf } from '../../filters.js';
import { count } from '../../format.js';
import { navigate } from '../../route.js';
import { type Advertisers, findAdvertisers } from '../advertisers.js';
import type { Page, PageContext } from '../page.js';
import { reportTable } from '../report-table.js';
import { valuesSeen } from '../values.js';
import { cutOffControls, monthSelect } from './controls.js';
import { type Month, monthOf, pinStatement } from './month.js';
import { COUNT_COLUMNS, provisional, statementSheet } from './sheet.js';
import { linesOf, type Statement } from './statement.js';

const MAX_LINES = 100_000;

const NO_ADVERTISERS = html`
  <p class="warning">
    No impression in this month names an advertiser, so collections stand in. Give sponsored items
    <code>data-seen-properties='{"advertiser":"acme"}'</code>, or choose what names them above.
  </p>`;

async function advertiserList(
  context: PageContext,
  { namedBy, isFallback }: Advertisers,
  { from, to, label }: Month,
  cutOff: number,
): Promise<TemplateResult> {
  const sponsored = listsOf([...context.filters, { dimension: namedBy, value: '', excludes: true }]);
  const list = await reportTable(context, {
    title: 'Advertisers',
    about: `${label}, as received before ${context.calendar.moment(cutOff)}. Click one for its statement`,
    empty: 'No advertiser’s impressions of this month had arrived by the cut-off.',
    report: 'billing',
    query: { from, to, by: namedBy, receivedBefore: cutOff, ...sponsored },
    columns: [dimension(namedBy), ...COUNT_COLUMNS],
  });
  return html`${isFallback ? NO_ADVERTISERS : nothing}${provisional(to, cutOff, context)}${list}`;
}

async function loadStatement(
  { report, route, viewer, calendar, filters, query }: PageContext,
  namedBy: string,
  month: Month,
  cutOff: number,
): Promise<Statement> {
  const by = route.lines ?? 'contentId';
  if (!isUsable(by)) throw new Error(`A statement’s lines go by one dimension, and “${by}” is not one.`);
  const adjustedTo = Math.max(cutOff, route.adjustedTo ? calendar.read(route.adjustedTo) : viewer.now);
  async function rowsAt(receivedBefore: number): Promise<ReportRows['billing'][]> {
    const { from, to } = month;
    const { rows, truncated } = await report('billing', { from, to, by, receivedBefore, limit: MAX_LINES });
    if (!truncated) return rows;
    throw new Error(
      `By ${labelOf(by)}, the statement has over ${count(MAX_LINES)} lines. Choose other lines.`,
    );
  }
  const [atCutOff, afterwards] = await Promise.all([rowsAt(cutOff), rowsAt(adjustedTo)]);
  const { apiKeys } = viewer.setup;
  // A token names the advertiser, whatever else its holder asks for.
  const naming = viewer.bounds.length > 0 ? viewer.bounds : filters;
  const others = [...viewer.bounds, ...filters].filter(
    (filter) => filter.dimension !== namedBy || filter.excludes || !naming.includes(filter),
  );
  return {
    advertiser: valuesOf(naming, namedBy).map(valueLabel).join(', '),
    site: query.apiKey ?? (apiKeys.length === 1 ? apiKeys.join() : 'All sites'),
    month,
    timeZone: calendar.timeZone,
    filters: describeFilters(others),
    cutOff,
    adjustedTo,
    linesBy: by,
    lines: linesOf(by, atCutOff, afterwards),
  };
}

export const billing: Page = {
  id: 'billing',
  title: 'Billing',
  ranged: false,
  pin: pinStatement,
  async load(context) {
    const { route, calendar, viewer, filters } = context;
    const month = monthOf(route.month ?? '', calendar);
    const period = { from: month.from, to: month.to };
    const cutOff = calendar.read(route.receivedBefore ?? '');
    const advertisers = await findAdvertisers(context, period);
    const { namedBy, names, control } = advertisers;
    const isBound = viewer.bounds.length > 0;
    const hasAdvertiser = isBound || valuesOf(filters, namedBy).length > 0;
    const [figures, offered] = await Promise.all([
      hasAdvertiser
        ? loadStatement(context, namedBy, month, cutOff).then((statement) =>
            statementSheet(statement, context),
          )
        : advertiserList(context, advertisers, month, cutOff),
      isBound ? [] : valuesSeen(context, namedBy, period),
    ]);
    const lines = dimensionSelect('Lines', names, route.lines ?? 'contentId', (name) =>
      navigate({ lines: name }),
    );
    return {
      controls: html`
        ${monthSelect(context, month)}
        ${isBound ? nothing : valueSelect('Advertiser', 'All advertisers', namedBy, offered)}
        ${cutOffControls(context, cutOff)}
        ${hasAdvertiser ? lines : control}`,
      figures,
    };
  },
};
