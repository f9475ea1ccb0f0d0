import { html, nothing, type TemplateResult } from 'lit';
import { type Column, dimension, figure } from '../../components/columns.js';
import { cellContent, wholeTable } from '../../components/table.js';
import { kindOf } from '../../dimensions.js';
import { choosesTraffic, type Filter, listsOf, validByDefault } from '../../filters.js';
import { count, ratio, tenths } from '../../format.js';
import { card, csvButton, empty } from '../cards.js';
import { CLICKS, CTR, IMPRESSIONS } from '../measures.js';
import type { PageContext } from '../page.js';
import { type Judged, judge, VERDICTS } from './verdict.js';

const TITLE = 'Items against their position';
const SHORT_LIST = 5;

const ITEM = dimension('contentId');

const COLUMNS: Column<Judged>[] = [
  ITEM,
  IMPRESSIONS,
  CTR,
  CLICKS,
  figure('expected', 'Expected', tenths, 'The clicks that an average item gets in the same places'),
  {
    ...figure('ratio', 'Clicks / expected', ratio, 'With its 95% range. Above 1 is better than its places'),
    show: (row) =>
      row.ratio === null
        ? '–'
        : html`${ratio(row.ratio)} <small>${ratio(row.low)} to ${ratio(row.high)}</small>`,
  },
  {
    key: 'verdict',
    label: 'Verdict',
    value: ({ verdict }) => VERDICTS[verdict],
    show: ({ verdict }) => html`<span class="verdict" data-verdict=${verdict}>${VERDICTS[verdict]}</span>`,
  },
];

function shortList(title: string, meaning: string, items: Judged[]): TemplateResult {
  const entries = items.slice(0, SHORT_LIST).map(
    (item) => html`
      <li>${cellContent(item, ITEM)} <span>${count(item.clicks)} clicks, ${count(item.expected)} expected</span></li>`,
  );
  const more = items.length - SHORT_LIST;
  return html`
    <div class="short-list">
      <h3>${title}</h3>
      <p>${meaning}</p>
      ${items.length > 0 ? html`<ol aria-label=${title}>${entries}</ol>` : html`<p class="note">None, on these figures.</p>`}
      ${more > 0 ? html`<p class="note">And ${count(more)} more in the table.</p>` : nothing}
    </div>`;
}

/** As for expected clicks, filters that pick items are left aside, so that picking one does not change its verdict. */
async function rateOfPeers({ report }: PageContext, filters: Filter[]): Promise<number> {
  const peers = filters.filter(({ dimension: name }) => kindOf(name) !== 'content' && name !== 'insertionId');
  const { rows } = await report('breakdown', {
    by: 'traffic',
    measures: 'impressions,clicks',
    ...listsOf(peers),
  });
  const sum = (key: 'clicks' | 'impressions'): number =>
    rows.reduce((total, row) => total + (row[key] ?? 0), 0);
  return sum('clicks') / sum('impressions');
}

/** The collector cannot sort by the ratio, so all the items are loaded. */
export async function itemsCard(context: PageContext): Promise<TemplateResult> {
  const { filters } = context;
  const selected = validByDefault(filters);
  const query = { by: 'contentId', measures: 'impressions,clicks,expectedClicks', ...listsOf(selected) };
  const [{ rows, truncated }, usualRate] = await Promise.all([
    context.report('breakdown', query),
    rateOfPeers(context, selected),
  ]);
  const items = judge(rows, usualRate);
  const winners = items.filter(({ verdict }) => verdict === 'beats');
  const onTop = items
    .filter(({ verdict }) => verdict === 'onTop')
    .sort((a, b) => b.expected - b.clicks - (a.expected - a.clicks));
  const body = html`
    <div class="short-lists">
      ${shortList('Beat their position', 'Clicked more than their places explain.', winners)}
      ${shortList('Only sit on top', 'Given good places, and clicked less than others are there.', onTop)}
    </div>
    ${wholeTable({ label: TITLE, columns: COLUMNS, rows: items, arrangement: context.arrangement(TITLE) })}
    ${truncated ? html`<p class="note">Only the ${count(rows.length)} most seen items are here. A filter reaches the rest.</p>` : nothing}
    <p class="note">
      Take a verdict as a lead, not as proof: up to 1 ordinary item in 20 gets one by chance. An item that always has
      one place to itself is only compared with itself, and where good items are put first, the top places are judged
      too harshly.
    </p>`;
  const about = `Clicks beside those of an average item in the same collection and position${choosesTraffic(filters) ? '' : '. Valid traffic only'}`;
  return card(
    { title: TITLE, about },
    items.length > 0 ? body : empty('No valid impressions in this period.'),
    csvButton(context, TITLE, 'breakdown', query),
  );
}
