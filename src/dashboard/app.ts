import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { Client } from './client.js';
import { LightElement } from './components/light-element.js';
import { rangeFilter, siteFilter } from './filters.js';
import { clock } from './format.js';
import { PageLoader } from './loader.js';
import { PAGES, pageAt } from './pages/index.js';
import type { Page } from './pages/page.js';
import { storedToken } from './preferences.js';
import { linkTo, readRoute, takeLinkedToken } from './route.js';
import { brand, signInForm } from './sign-in.js';
import { restoreTheme, themeSelect } from './theme.js';

class Dashboard extends LightElement {
  static override properties = { loader: { state: true }, route: { state: true }, refusal: { state: true } };

  private route = readRoute();
  /** Present while signed in. */
  private loader?: PageLoader;
  private refusal?: string;

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('hashchange', () => this.onAddressChange());
    const token = takeLinkedToken() ?? storedToken.read();
    if (token) this.signIn(token);
  }

  private onAddressChange(): void {
    const token = takeLinkedToken();
    this.route = readRoute();
    if (token) this.signIn(token);
    else this.loader?.go(this.route);
  }

  private signIn(token: string): void {
    this.signOut();
    storedToken.write(token);
    this.loader = new PageLoader(this, new Client(token), this.route, (refusal) => this.signOut(refusal));
  }

  private signOut(refusal?: string): void {
    storedToken.write(undefined);
    this.loader?.stop();
    this.loader = undefined;
    this.refusal = refusal;
  }

  private link(page: Page): TemplateResult {
    const href = linkTo({ ...this.route, page: page.id, collection: '', group: '' });
    return html`<a href=${href} aria-current=${page === pageAt(this.route) ? 'page' : 'false'}>${page.title}</a>`;
  }

  private reports(loader: PageLoader): TemplateResult {
    const { shown, error, paused, setup, stale } = loader;
    const page = pageAt(this.route);
    const toggle = paused ? 'Resume' : 'Pause';
    return html`
      <header class="side">
        ${brand}
        <nav aria-label="Reports">${PAGES.map((each) => this.link(each))}</nav>
        <div class="account">
          ${themeSelect()}
          <button type="button" @click=${() => this.signOut()}>Sign out</button>
        </div>
      </header>
      <main>
        <header class="controls">
          <h1>${page.title}</h1>
          ${siteFilter(this.route, setup?.apiKeys ?? [])}${page.ranged ? rangeFilter(this.route) : nothing}
          <button type="button" aria-label="${toggle} updates" @click=${() => loader.togglePause()}>${toggle}</button>
        </header>
        ${error ? html`<p role="alert">${error}${shown ? ` These figures are from ${clock(shown.at)}.` : ''}</p>` : nothing}
        <div class="page" aria-busy=${stale}>
          ${shown ? keyed(shown.page, shown.content) : error ? nothing : html`<p class="empty">Loading…</p>`}
        </div>
      </main>`;
  }

  protected override render(): TemplateResult {
    return this.loader ? this.reports(this.loader) : signInForm(this.refusal, (token) => this.signIn(token));
  }

  protected override updated(): void {
    document.title = `${this.loader ? pageAt(this.route).title : 'Sign in'} · Seenkit`;
    if (!this.loader) this.querySelector('input')?.focus();
  }
}

restoreTheme();
customElements.define('seenkit-dashboard', Dashboard);
