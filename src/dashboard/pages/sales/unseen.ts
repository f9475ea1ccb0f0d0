import { html, nothing, type TemplateResult } from 'lit';
import { valueIn } from '../../dimensions.js';
import { listsOf } from '../../filters.js';
import { count } from '../../format.js';
import { INTERVAL_MS } from '../../period.js';
import type { PageContext } from '../page.js';
import { valuesSeen } from '../values.js';

/** The ids go into a URL, which has a limit. */
const MAX_CHECKED = 20;
const MAX_ID_LENGTH = 200;
const EXAMPLES = 3;
/** A sale can be credited to a click this long before it. */
const CLICK_WINDOW_MS = 7 * INTERVAL_MS.day;

const examples = (ids: string[]): TemplateResult[] =>
  ids.slice(0, EXAMPLES).map((id, index) => html`${index > 0 ? ', ' : ''}<code>${id}</code>`);

/** Warns of items that are sold under an id that no impression has, which is usually a SKU beside a link. */
export async function unseenWarning(context: PageContext): Promise<TemplateResult | typeof nothing> {
  const { report, period, viewer } = context;
  // Such a token cannot tell what else was seen.
  if (viewer.bounds.length > 0) return nothing;
  const { rows } = await report('revenue', {
    by: 'contentId',
    search: 'none',
    sort: '-units',
    limit: MAX_CHECKED,
  });
  const ids = rows.filter(({ credit }) => credit === 'none').map((row) => valueIn(row, 'contentId'));
  const uncredited = [...new Set(ids)].filter((id) => id && id.length <= MAX_ID_LENGTH);
  if (uncredited.length === 0) return nothing;

  const from = period.from && period.from - CLICK_WINDOW_MS;
  const onlyThose = listsOf(uncredited.map((value) => ({ dimension: 'contentId', value })));
  const seen = await valuesSeen(context, 'contentId', { from, ...onlyThose });
  const unseen = uncredited.filter((id) => !seen.includes(id));
  if (unseen.length === 0) return nothing;

  const shown = await valuesSeen(context, 'contentId', { from, ...listsOf([]), limit: EXAMPLES });
  return html`
    <section class="warning" aria-label="Sold but never seen">
      <h2>Some of what is sold is never seen</h2>
      <p>
        Sold, but with no impression in this period or the week before:
        ${examples(unseen)}${unseen.length > EXAMPLES ? ` and at least ${count(unseen.length - EXAMPLES)} more` : ''}.
        ${shown.length > 0 ? html`Items are seen under ids such as ${examples(shown)}.` : 'No item was seen at all.'}
      </p>
      <p>
That is to be expected of extras such as shipping. But if orders name a SKU while cards are named by their link,
        no sale can be credited. Name cards by SKU with
        <code>data-id-attribute</code>, or orders by link with the datalayer plugin’s <code>linkFrom</code>. The recipe
        is in Seenkit’s <code>docs/sales.md#matching-what-is-sold-to-what-was-seen</code>.
      </p>
    </section>`;
}
