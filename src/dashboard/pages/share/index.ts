import { html, type TemplateResult } from 'lit';
import type { Token } from '../../client.js';
import { type Column, figure, text } from '../../components/columns.js';
import { wholeTable } from '../../components/table.js';
import { describeFilters, filtersIn } from '../../filters.js';
import { findAdvertisers } from '../advertisers.js';
import { card, empty } from '../cards.js';
import type { Page, PageContext } from '../page.js';
import { valuesSeen } from '../values.js';
import './form.js';
import './revoke.js';

const plain = (key: string, label: string, value: (token: Token) => string): Column<Token> => ({
  key,
  label,
  value,
  show: value,
});

function linksCard(context: PageContext, tokens: Token[]): TemplateResult {
  const { calendar, viewer, act, refresh } = context;
  const revoke = ({ id }: Token): Promise<void> => act((client) => client.revoke(id).then(refresh));
  const expiry = ({ expiresAt }: Token): string =>
    expiresAt === undefined
      ? 'Never'
      : `${expiresAt < viewer.now ? 'Expired ' : ''}${calendar.date(expiresAt)}`;
  const columns: Column<Token>[] = [
    text('name', 'Name'),
    plain('filter', 'Shows', (token) => describeFilters(filtersIn(token)).join('; ') || 'All reports'),
    plain('apiKey', 'Site', ({ apiKey }) => apiKey ?? 'All sites'),
    figure('createdAt', 'Made', calendar.date),
    { ...figure('expiresAt', 'Expires'), show: expiry },
    {
      ...plain('id', 'Revoke', ({ id }) => id),
      show: (token) =>
        html`<seenkit-revoke .name=${token.name} .revoke=${() => revoke(token)}></seenkit-revoke>`,
    },
  ];
  return card(
    { title: 'Links', about: 'Every read token, newest first. Revoking one ends it at once' },
    tokens.length > 0
      ? wholeTable({
          label: 'Links',
          columns,
          rows: tokens.toReversed(),
          arrangement: context.arrangement('Links'),
        })
      : empty('No links yet.'),
  );
}

export const share: Page = {
  id: 'share',
  title: 'Share',
  ranged: false,
  kinds: [],
  closedTo: 'readers',
  async load(context) {
    const [all, { namedBy, control }] = await Promise.all([
      context.client.tokens(context.route.site),
      findAdvertisers(context),
    ]);
    const tokens = all.filter(({ role }) => role === 'read');
    return {
      controls: control,
      figures: html`
        <seenkit-share-form
          .context=${context}
          .namedBy=${namedBy}
          .advertisers=${await valuesSeen(context, namedBy)}
          .liveIds=${tokens.map(({ id }) => id)}
        ></seenkit-share-form>
        ${linksCard(context, tokens)}`,
    };
  },
};
