import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import { Calendar } from './calendar.js';
import { contextFor } from './context.js';
import { filterBar } from './controls/chips.js';
import { compareToggle, rangeControls, siteSelect, zoneSelect } from './controls/selection.js';
import { describeFilters } from './filters.js';
import type { PageLoader } from './loader.js';
import { pageAt, pagesFor } from './pages/index.js';
import { linkToPage } from './route.js';
import { brand } from './sign-in.js';
import { themeSelect } from './theme.js';
import type { Viewer } from './viewer.js';

function navigation({ route }: PageLoader, viewer: Viewer): TemplateResult {
  const current = pageAt(route, viewer);
  const links = pagesFor(viewer).map(
    (page) =>
      html`<a href=${linkToPage(page.id)} aria-current=${page === current ? 'page' : 'false'}>${page.title}</a>`,
  );
  return html`<nav aria-label="Reports">${links}</nav>`;
}

function readerNotice({ bounds, site, expiresAt }: Viewer): TemplateResult {
  const limits = [...describeFilters(bounds), ...(site ? [`Site is ${site}`] : [])];
  const until = expiresAt ? ` It works until ${new Calendar().dateTime(expiresAt)}.` : '';
  return html`<p class="reader">Shared with you${limits.length > 0 ? `: ${limits.join(' · ')}` : ''}.${until}</p>`;
}

function header(loader: PageLoader, viewer: Viewer): TemplateResult {
  const { route, client, actions } = loader;
  const page = pageAt(route, viewer);
  const toggle = loader.paused ? 'Resume' : 'Pause';
  return html`
    <header class="controls">
      <h1>${page.title}</h1>
      ${viewer.site ? nothing : siteSelect(route, viewer.setup.apiKeys)}
      ${page.ranged ? rangeControls(route) : nothing}${zoneSelect(route)}
      <button type="button" aria-label="${toggle} updates" @click=${() => loader.togglePause()}>${toggle}</button>
    </header>
    ${viewer.isAdmin ? nothing : readerNotice(viewer)}
    <div class="controls">
      ${filterBar(page, route, () => contextFor(page, route, viewer, client, actions))}
      ${page.compares ? compareToggle(route, viewer.now) : nothing}
    </div>`;
}

function failure({ error, shown, route }: PageLoader): TemplateResult {
  const age = shown ? ` These figures are from ${new Calendar(route.timeZone).clock(shown.at)}.` : '';
  return html`<p role="alert">${error}${age}</p>`;
}

/** All that is on screen while signed in. */
export function frame(loader: PageLoader, signOut: () => void): TemplateResult {
  const { viewer, route, controls, shown, error, busy } = loader;
  const waiting = error ? nothing : html`<p class="empty" role="status">Loading…</p>`;
  return html`
    <header class="side">
      ${brand}${viewer ? navigation(loader, viewer) : nothing}
      <div class="account">
        ${themeSelect()}
        ${route.share ? nothing : html`<button type="button" @click=${signOut}>Sign out</button>`}
      </div>
    </header>
    <main>
      ${viewer ? header(loader, viewer) : nothing}
      ${guard([controls], () => controls && html`<div class="controls">${controls}</div>`)}
      ${error ? failure(loader) : nothing}
      <div class="page" aria-busy=${busy}>${shown ? keyed(shown.page, shown.figures) : waiting}</div>
    </main>`;
}
