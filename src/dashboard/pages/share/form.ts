import { html, nothing, type TemplateResult } from 'lit';
import { LightElement } from '../../components/light-element.js';
import { field, selectField } from '../../components/select.js';
import { snippet } from '../../components/snippet.js';
import { describeFilters, type Filter, filtersIn, listsOf, valuesOf } from '../../filters.js';
import { INTERVAL_MS } from '../../period.js';
import { linkTo } from '../../route.js';
import { card } from '../cards.js';
import type { PageContext } from '../page.js';

const MAX_NAME_LENGTH = 200;

const LIFETIMES = [
  { id: '7', label: 'In 7 days' },
  { id: '30', label: 'In 30 days' },
  { id: '90', label: 'In 90 days' },
  { id: '365', label: 'In a year' },
  { id: '', label: 'Never' },
];

/** Makes a link, and shows it this once. */
class ShareForm extends LightElement {
  static override properties = {
    context: { attribute: false },
    namedBy: {},
    advertisers: { attribute: false },
    liveIds: { attribute: false },
    advertiser: { state: true },
    days: { state: true },
    made: { state: true },
  };

  context!: PageContext;
  namedBy = '';
  advertisers: string[] = [];
  /** The ids of the tokens that have not been revoked. */
  liveIds: string[] = [];
  private advertiser?: string;
  private days = '90';
  private made?: { id: string; link: string; shows: string };
  private isSending = false;

  private chosen(): string {
    const filtered = valuesOf(filtersIn(this.context.route), this.namedBy).find(Boolean);
    return this.advertiser ?? filtered ?? this.advertisers.toSorted()[0] ?? '';
  }

  private shows(filters: Filter[]): string {
    const { site } = this.context.route;
    return `${describeFilters(filters)}, on ${site ? `the site ${site}` : 'every site of this collector'}`;
  }

  private async submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (this.isSending) return;
    const form = event.target as HTMLFormElement;
    const { route, viewer, calendar, act, refresh } = this.context;
    const filters = [{ dimension: this.namedBy, value: this.chosen() }];
    this.isSending = true;
    await act(async (client) => {
      const { id, token } = await client.createReadToken({
        name: (String(new FormData(form).get('name')).trim() || this.chosen()).slice(0, MAX_NAME_LENGTH),
        apiKey: route.site,
        filter: listsOf(filters).filter,
        expiresAt: this.days ? viewer.now + Number(this.days) * INTERVAL_MS.day : undefined,
      });
      // With the zone, so that the advertiser's months are the ones that are billed.
      const fragment = linkTo({ share: token, range: '30d', timeZone: calendar.timeZone });
      this.made = { id, link: new URL(fragment, location.href).href, shows: this.shows(filters) };
      refresh();
    });
    this.isSending = false;
  }

  protected override willUpdate(changed: Map<string, unknown>): void {
    const { id = '' } = this.made ?? {};
    const wasListed = (changed.get('liveIds') as string[] | undefined)?.includes(id);
    if (wasListed && !this.liveIds.includes(id)) this.made = undefined;
  }

  private form(): TemplateResult {
    const choices = this.advertisers.toSorted().map((id) => ({ id, label: id }));
    const name = html`<input name="name" aria-label="Name" maxlength=${MAX_NAME_LENGTH} placeholder="Your own note">`;
    return html`
      <form class="controls" @submit=${this.submit}>
        ${selectField('Advertiser', choices, this.chosen(), (id) => {
          this.advertiser = id;
        })}
        ${field('Name', name)}
        ${selectField('Expires', LIFETIMES, this.days, (id) => {
          this.days = id;
        })}
        <button type="submit" class="primary">Make link</button>
      </form>
      <p class="note">
        It will show impressions, clicks, statements and credited sales, only where
        ${this.shows([{ dimension: this.namedBy, value: this.chosen() }])}. Anyone who has the link can open it.
      </p>`;
  }

  protected override render(): TemplateResult {
    const { made } = this;
    const none = html`<p class="empty">No impression of the last 90 days names an advertiser in this way.</p>`;
    return html`
      ${card(
        {
          title: 'Share with an advertiser',
          about: 'A link that shows them their own figures, and changes nothing',
        },
        this.chosen() ? this.form() : none,
      )}
      ${
        made
          ? card(
              { title: 'New link', about: `${made.shows}. Copy it now: it cannot be shown again` },
              snippet(made.link),
            )
          : nothing
      }`;
  }
}

customElements.define('seenkit-share-form', ShareForm);
