import type { Route } from '../route.js';
import type { Viewer } from '../viewer.js';
import { billing } from './billing/index.js';
import { breakdown } from './breakdown.js';
import { content } from './content.js';
import { delivery } from './delivery.js';
import { engagement } from './engagement.js';
import { errors } from './errors.js';
import { install } from './install.js';
import { live } from './live.js';
import { overview } from './overview.js';
import { canApply, type Page } from './page.js';
import { performance } from './performance.js';
import { ranking } from './ranking/index.js';
import { sales } from './sales/index.js';
import { share } from './share/index.js';

const PAGES = [
  overview,
  live,
  content,
  breakdown,
  ranking,
  engagement,
  billing,
  sales,
  performance,
  errors,
  delivery,
  share,
  install,
];

function isOpenTo({ isAdmin, bounds }: Viewer, page: Page): boolean {
  if (isAdmin) return true;
  if (page.closedTo === 'readers' || (page.closedTo === 'advertisers' && bounds.length > 0)) return false;
  return bounds.every((filter) => canApply(page, filter));
}

export const pagesFor = (viewer: Viewer): Page[] => PAGES.filter((page) => isOpenTo(viewer, page));

export const pageAt = (route: Route, viewer: Viewer): Page =>
  pagesFor(viewer).find(({ id }) => id === route.page) ?? overview;

/** Delivery is worth seeing before the first event, because it tells why requests are being refused. */
export const pageToShow = (page: Page, { setup }: Viewer): Page =>
  setup.hasEvents || page === delivery || page === share ? page : install;
