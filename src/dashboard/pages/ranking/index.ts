import { html, nothing, type TemplateResult } from 'lit';
import { ROUTES } from '../../../protocol/reports.js';
import { collectorUrl, type Query } from '../../client.js';
import { snippet } from '../../components/snippet.js';
import { choosesTraffic, listsOf, validByDefault } from '../../filters.js';
import { save } from '../../save.js';
import { card } from '../cards.js';
import type { Page, PageContext } from '../page.js';
import { experiment } from './experiment.js';
import { itemsCard } from './items.js';

function trainingCard({ query, filters, act }: PageContext): TemplateResult {
  const selected = listsOf(validByDefault(filters));
  const asked = (format: string): Query => ({ ...query, ...selected, rows: 'impressions', format });
  const download = (format: string) => (): Promise<void> =>
    act(async (client) =>
      save(await client.file(ROUTES.export, asked(format)), `seenkit-impressions.${format}`),
    );
  const command = `curl -o impressions.parquet -H "Authorization: Bearer $SEENKIT_ADMIN_TOKEN" \\\n  '${collectorUrl(ROUTES.export, asked('parquet'))}'`;
  return card(
    {
      title: 'Training set',
      about: `One row for each impression in this period and these filters, with its position and whether it was clicked${choosesTraffic(filters) ? '' : '. Valid traffic only'}`,
    },
    html`
      <div class="buttons">
        <button type="button" @click=${download('ndjson')}>Download NDJSON</button>
        <button type="button" @click=${download('parquet')}>Download Parquet</button>
      </div>
      <details class="figures"><summary>Fetch it from a script</summary>${snippet(command)}</details>`,
  );
}

export const ranking: Page = {
  id: 'ranking',
  title: 'Ranking',
  ranged: true,
  // An advertiser's items would only be compared with each other.
  closedTo: 'advertisers',
  async load(context) {
    const [items, { controls, figures: variants, isFound }] = await Promise.all([
      itemsCard(context),
      experiment(context),
    ]);
    const cards = isFound ? [variants, items] : [items, variants];
    return { controls, figures: html`${cards}${context.viewer.isAdmin ? trainingCard(context) : nothing}` };
  },
};
