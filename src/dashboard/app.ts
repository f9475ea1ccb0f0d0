import type { TemplateResult } from 'lit';
import { Client } from './client.js';
import { LightElement } from './components/light-element.js';
import { frame } from './frame.js';
import { PageLoader } from './loader.js';
import { pageAt } from './pages/index.js';
import { storedToken } from './preferences.js';
import { hideTokenUntilPrinted } from './print.js';
import { readRoute, takeLinkedToken } from './route.js';
import { deadLink, signInForm } from './sign-in.js';
import { restoreTheme } from './theme.js';

class Dashboard extends LightElement {
  static override properties = { loader: { state: true }, refusal: { state: true } };

  /** The tab's own sign-in. A shared link's token stays in the address, and never replaces this. */
  private token = storedToken.read();
  private loader?: PageLoader;
  private refusal?: string;

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('hashchange', () => this.onAddressChange());
    this.onAddressChange();
  }

  private onAddressChange(): void {
    const token = takeLinkedToken();
    const route = readRoute();
    if (token) this.signIn(token);
    else if (this.loader && this.loader.route.share === route.share) this.loader.go(route);
    else this.start();
  }

  private start(): void {
    const route = readRoute();
    const token = route.share ?? this.token;
    this.stop();
    if (token === undefined) return;
    this.loader = new PageLoader(this, new Client(token), route, (refusal) =>
      route.share ? this.stop(refusal) : this.signOut(refusal),
    );
  }

  private stop(refusal?: string): void {
    this.loader?.stop();
    this.loader = undefined;
    this.refusal = refusal;
  }

  private signIn(token: string): void {
    this.token = token;
    storedToken.write(token);
    this.start();
  }

  private signOut(refusal?: string): void {
    this.token = undefined;
    storedToken.write(undefined);
    this.stop(refusal);
  }

  protected override render(): TemplateResult {
    if (this.loader) return frame(this.loader, () => this.signOut());
    return readRoute().share ? deadLink : signInForm(this.refusal, (token) => this.signIn(token));
  }

  protected override updated(): void {
    const { route, viewer } = this.loader ?? {};
    const signedOut = readRoute().share ? 'Link ended' : 'Sign in';
    document.title = route
      ? `${viewer ? pageAt(route, viewer).title : 'Loading'} · Seenkit`
      : `${signedOut} · Seenkit`;
    if (!this.loader) this.querySelector('input')?.focus();
  }
}

addEventListener('beforeprint', hideTokenUntilPrinted);
restoreTheme();
customElements.define('seenkit-dashboard', Dashboard);
