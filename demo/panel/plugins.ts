import { html, render, type TemplateResult } from 'lit';
import { byId } from '../dom.js';
import { plugins } from '../tracking.js';
import { describeVital, seconds } from './stream.js';

const REFRESH_MS = 1000;
const PRETEND_SEARCH_MS = 400;

const button = (label: string, run: () => unknown): TemplateResult =>
  html`<button type="button" @click=${run}>${label}</button>`;

function timeSearch(): void {
  const timer = plugins.timers?.startTimer('Search', 'demo').setFields({ query: 'lamp' });
  setTimeout(() => timer?.interactive(), PRETEND_SEARCH_MS / 2);
  setTimeout(() => timer?.submit(), PRETEND_SEARCH_MS);
}

function throwError(): never {
  throw new Error('The demo threw this on purpose', { cause: new RangeError('The kiln is too hot') });
}

const xraySwitch = byId<HTMLInputElement>('xray');

function draw(): void {
  // The overlay also has a close button of its own.
  xraySwitch.checked = plugins.xray?.isShown() ?? false;
  const { activeMs = 0, durationMs = 0 } = plugins.engagement?.getDurations() ?? {};
  render(
    html`
      <dl class="plugins">
        <dt>datalayer</dt>
        <dd><p>Turns the checkout's GA4 event into a purchase.</p></dd>
        <dt>engagement</dt>
        <dd>
          <p>${seconds(activeMs)} active of ${seconds(durationMs)} in this view</p>
          ${button('Ping', () => plugins.engagement?.ping())}
          ${button('Annotate', () => plugins.engagement?.annotate('shop', 'season', 'winter'))}
        </dd>
        <dt>timers</dt>
        <dd><p>Loads, routes and checking out are timed.</p>${button('Time a search', timeSearch)}</dd>
        <dt>vitals</dt>
        <dd>${plugins.vitals?.getVitals().map((vital) => html`<p>${describeVital(vital)}</p>`)}</dd>
        <dt>errors</dt>
        <dd><p>Repeats are folded into one event.</p>${button('Throw an error', throwError)}</dd>
        <dt>network</dt>
        <dd>
          <p>The feed's requests are captured, with trace ids.</p>
          ${button('Fetch a missing page', () => fetch('/api/missing?token=secret'))}
        </dd>
      </dl>`,
    byId('plugins'),
  );
}

export function startPluginControls(): void {
  xraySwitch.addEventListener('change', () =>
    xraySwitch.checked ? plugins.xray?.show() : plugins.xray?.hide(),
  );
  draw();
  setInterval(draw, REFRESH_MS);
}
