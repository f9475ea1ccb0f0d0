import 'seenkit/elements';
import type { Tracker } from 'seenkit';
import { datalayer } from 'seenkit/plugins/datalayer';
import { engagement } from 'seenkit/plugins/engagement';
import { errors } from 'seenkit/plugins/errors';
import { network } from 'seenkit/plugins/network';
import { timers } from 'seenkit/plugins/timers';
import { vitals } from 'seenkit/plugins/vitals';
import { xray } from 'seenkit/plugins/xray';

export const tracker = document.querySelector('seen-tracker')?.tracker as Tracker;

const isWide = matchMedia('(width >= 60rem)').matches;

/** Shops that use Google Analytics have this list already. Nothing here loads anything from Google. */
export const dataLayer: object[] = [];
Object.assign(window, { dataLayer });

export const plugins = {
  datalayer: tracker.use(datalayer()),
  engagement: tracker.use(engagement()),
  timers: tracker.use(timers()),
  vitals: tracker.use(vitals()),
  errors: tracker.use(errors()),
  // The side panel's own polling is not the shop's traffic.
  network: tracker.use(network({ ignore: [/\/api\/report$/] })),
  xray: tracker.use(xray({ overlay: isWide, collapsed: true, corner: isWide ? 'bottom-right' : 'top-left' })),
};
