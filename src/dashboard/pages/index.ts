import type { Route } from '../route.js';
import { content } from './content.js';
import { delivery } from './delivery.js';
import { engagement } from './engagement.js';
import { errors } from './errors.js';
import { install } from './install.js';
import { live } from './live.js';
import { overview } from './overview.js';
import type { Page } from './page.js';
import { performance } from './performance.js';

export const PAGES = [overview, live, content, engagement, performance, errors, delivery, install];

export const pageAt = (route: Route): Page => PAGES.find(({ id }) => id === route.page) ?? overview;

/** Delivery is worth seeing before the first event, because it tells why requests are being refused. */
export const pageToShow = (route: Route, hasEvents: boolean): Page =>
  hasEvents || pageAt(route) === delivery ? pageAt(route) : install;
