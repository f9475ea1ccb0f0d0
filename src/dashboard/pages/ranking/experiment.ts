import { html, nothing, type TemplateResult } from 'lit';
import type { ReportRows } from '../../../protocol/reports.js';
import { type Column, dimension, figure } from '../../components/columns.js';
import { selectField } from '../../components/select.js';
import { wholeTable } from '../../components/table.js';
import { dimensionSelect } from '../../controls/dimension-select.js';
import { labelOf, namedLike, valueIn } from '../../dimensions.js';
import { listsOf, without } from '../../filters.js';
import { count, finePercent, points } from '../../format.js';
import { navigate } from '../../route.js';
import { card, csvButton, empty } from '../cards.js';
import { CLICKS, IMPRESSIONS } from '../measures.js';
import type { PageContent, PageContext } from '../page.js';
import { valuesSeen } from '../values.js';

type Variant = ReportRows['compare'];

const TITLE = 'Experiment';

const HOW_TO = html`
  To compare two rankings, give their items a property such as
  <code>data-seen-properties='{"variant":"b"}'</code>, or choose what names the variants above.`;

/** What the interval supports, and no more. */
function readingOf({ low, high }: Variant): [verdict: string, words: string] {
  if (low === null || high === null) return ['unknown', 'Too little data to tell'];
  if (low > 0) return ['beats', 'Probably higher'];
  return high < 0 ? ['trails', 'Probably lower'] : ['even', 'No clear difference'];
}

function columnsFor(by: string, baseline: string): Column<Variant>[] {
  const isBaseline = (row: Variant): boolean => valueIn(row, by) === baseline;
  const reading = (row: Variant): [string, string] =>
    isBaseline(row) ? ['even', 'Baseline'] : readingOf(row);
  return [
    dimension(by),
    {
      key: 'reading',
      label: 'Reading',
      value: (row) => reading(row)[1],
      show: (row) => html`<span class="verdict" data-verdict=${reading(row)[0]}>${reading(row)[1]}</span>`,
    },
    figure('visitors', 'Visitors', count),
    IMPRESSIONS,
    CLICKS,
    figure('ctr', 'CTR', finePercent),
    {
      ...figure('difference', 'Difference', points, 'Its CTR less the baseline’s, in percentage points'),
      show: (row) => (isBaseline(row) ? '–' : points(row.difference)),
    },
    {
      ...figure('low', '95% interval'),
      show: ({ low, high }) => (low === null || high === null ? '–' : `${points(low)} to ${points(high)}`),
    },
  ];
}

export async function experiment(context: PageContext): Promise<PageContent & { isFound: boolean }> {
  const { route, filters } = context;
  const names = await context.dimensions();
  const by = route.experiment ?? namedLike(names, ['experiment', 'variant']);
  const choose = (name: string): void => navigate({ experiment: name, baseline: '' });
  const variantSelect = dimensionSelect('Variants', names, by ?? '', choose, by ? undefined : 'Choose…');
  const nothingToCompare = (why: string | TemplateResult): TemplateResult =>
    card({ title: TITLE, about: 'Each variant’s CTR beside a baseline’s' }, empty(why));
  if (!by) return { controls: variantSelect, figures: nothingToCompare(HOW_TO), isFound: false };

  // A filter on the variant would leave nothing to compare it with.
  const others = without(filters, by);
  const invalid = ['internal', 'blocked', 'automation', 'bot'].map((value) => ({
    dimension: 'traffic',
    value,
    excludes: true,
  }));
  const selected = listsOf([...others, ...invalid, { dimension: by, value: '', excludes: true }]);
  const variants = await valuesSeen(context, by, selected);
  const baseline = route.baseline ?? variants.find((name) => /^control$/i.test(name)) ?? variants[0] ?? '';
  const choices = variants.toSorted().map((id) => ({ id, label: id }));
  const baselineSelect = selectField('Baseline', choices, baseline, (id) =>
    navigate({ experiment: by, baseline: id }),
  );
  const controls = html`${variantSelect}${variants.length > 0 ? baselineSelect : nothing}`;
  if (!variants.includes(baseline)) {
    const why = `No valid impression in this selection has ${labelOf(by)}${baseline && ` “${baseline}”`}.`;
    return { controls, figures: nothingToCompare(why), isFound: true };
  }

  const query = { by, baseline, ...selected };
  const { rows } = await context.report('compare', query);
  const body = html`
    ${others.length < filters.length ? html`<p class="warning">The filter on ${labelOf(by)} is not applied here, so that all variants show.</p>` : nothing}
    ${wholeTable({ label: TITLE, columns: columnsFor(by, baseline), rows, arrangement: context.arrangement(TITLE) })}
    <p class="note">
      The interval holds the differences that fit the data, in percentage points (pt). It needs 30 visitors and a click
      on each side. One that includes zero does not show that the variants are equal. A difference is the variant’s doing
      only if visitors were assigned at random, and checking again and again until one appears makes a false one likely.
    </p>`;
  const about = `CTR by ${labelOf(by)}, beside “${baseline}”. Valid traffic only`;
  return {
    controls,
    figures: card({ title: TITLE, about }, body, csvButton(context, TITLE, 'compare', query)),
    isFound: true,
  };
}
