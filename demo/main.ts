import { render } from 'lit';
import { productsFrom } from './catalogue.js';
import { startConsentBanner } from './consent.js';
import { byId } from './dom.js';
import { startPluginControls } from './panel/plugins.js';
import { startReport } from './panel/report.js';
import { startRules } from './panel/rules.js';
import { startStream } from './panel/stream.js';
import { card } from './shop/card.js';
import { startFeed } from './shop/feed.js';
import { startGlazeList } from './shop/glazes.js';
import { startPicks } from './shop/picks.js';
import { startRouter } from './shop/router.js';
import { tracker } from './tracking.js';

startStream(tracker);
startRules();
startPluginControls();
void startReport(tracker);
startConsentBanner(tracker);

const panelToggle = byId('panel-toggle');
panelToggle.addEventListener('click', () => {
  panelToggle.setAttribute('aria-expanded', String(panelToggle.getAttribute('aria-expanded') === 'false'));
});
// On a phone, the open panel hides the cards that X-ray is about.
byId('xray').addEventListener('change', () => panelToggle.setAttribute('aria-expanded', 'false'));

render(productsFrom(0, 8).map(card), byId('carousel'));
startPicks();
startGlazeList();
startFeed();
startRouter();
