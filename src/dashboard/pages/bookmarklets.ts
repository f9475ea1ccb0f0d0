import { html, type TemplateResult } from 'lit';
import { collectorUrl } from '../client.js';
import { LightElement } from '../components/light-element.js';
import { snippet } from '../components/snippet.js';
import { INTERVAL_MS } from '../period.js';
import { card } from './cards.js';
import type { PageContext } from './page.js';

const TOKEN_DAYS = 30;

/** A string in a bookmarklet, which the browser percent-decodes before it runs it. */
const literal = (text: string | URL): string => JSON.stringify(text).replaceAll('%', '%25');

/** The endpoint and key are only for the tag that the picker proposes: in local mode, nothing is sent. */
const picker = (site: string): string =>
  "javascript:{(window.seenkitReady??=[]).push(async t=>(await t.plugin('xray')).pick());" +
  "if(!window.seenkit?.use){window.seenkitConfig={localMode:true,consent:'pending'," +
  `endpoint:${literal(collectorUrl('/v1/events'))},apiKey:${literal(site)}};` +
  `const s=document.createElement('script');s.src=${literal(collectorUrl('/seenkit.js'))};` +
  'document.head.append(s)}}void 0';

const figures = (token: string): string =>
  "javascript:void(window.seenkit?.plugin?seenkit.plugin('xray').then(x=>x.showFigures(" +
  `{token:${literal(token)},collector:${literal(collectorUrl('/').href.slice(0, -1))}}))` +
  ":alert('This page has no Seenkit tag.'))";

const bookmarklet = (name: string, code: string): TemplateResult => html`
  <p>
    <a class="bookmarklet" href=${code} @click=${(event: Event) => event.preventDefault()}>${name}</a>
    Drag this to your bookmarks bar, open your site, and click it there.
  </p>
  <details class="figures"><summary>Or copy it as a bookmark’s address</summary>${snippet(code)}</details>`;

export const pickerCard = (site: string): TemplateResult =>
  card(
    {
      title: 'Set up by pointing',
      about:
        'Click one card on your site, and get the tag for all like it. It needs no tag, and sends no events',
    },
    bookmarklet('Seenkit set-up', picker(site)),
  );

/** The admin token never goes to a site's page, so this bookmarklet carries a read token of its own. */
class FiguresBookmarklet extends LightElement {
  static override properties = { site: {}, token: { state: true } };

  context!: PageContext;
  site = '';
  private token?: string;

  private make(): Promise<void> {
    const expiresAt = this.context.viewer.now + TOKEN_DAYS * INTERVAL_MS.day;
    return this.context.act(async (client) => {
      const grant = { name: 'X-ray figures', apiKey: this.site, filter: [], expiresAt };
      this.token = (await client.createReadToken(grant)).token;
    });
  }

  protected override render(): TemplateResult {
    const button = html`<button type="button" @click=${this.make}>Make a figures bookmarklet</button>`;
    return html`
      ${this.token ? bookmarklet('Seenkit figures', figures(this.token)) : button}
      <p class="note">
        It carries a token that reads the reports of ${this.site} for ${TOKEN_DAYS} days, or until you revoke it under
        Share. Other scripts on a page where you use it can read the token, so use it only on your own site.
      </p>`;
  }
}

customElements.define('seenkit-figures-bookmarklet', FiguresBookmarklet);

export const figuresCard = (context: PageContext, site: string): TemplateResult =>
  card(
    { title: 'Figures on your pages', about: 'See each item’s impressions and CTR on the page itself' },
    html`<seenkit-figures-bookmarklet .context=${context} .site=${site}></seenkit-figures-bookmarklet>`,
  );
