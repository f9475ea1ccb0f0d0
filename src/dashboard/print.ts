import { readRoute, replaceRoute } from './route.js';

/** Browsers print the address at the foot of each sheet, and a statement gets passed around. */
export function hideTokenUntilPrinted(): void {
  const route = readRoute();
  if (!route.share) return;
  replaceRoute({ ...route, share: undefined });
  addEventListener('afterprint', () => replaceRoute(route), { once: true });
}

/** A browser may read the address before `beforeprint`. */
export function printPage(): void {
  hideTokenUntilPrinted();
  print();
}
