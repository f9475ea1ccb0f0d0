import type { Consent, Tracker } from 'seenkit';
import { byId } from './dom.js';

/** The tracker remembers the choice, so the banner shows only while consent is `pending`. */
export function startConsentBanner(tracker: Tracker): void {
  const banner = byId('consent');

  function showLevel(): void {
    banner.togglePopover(tracker.getConsent() === 'pending');
    byId('consent-level').textContent = tracker.getConsent() ?? '';
  }

  for (const button of banner.querySelectorAll('button')) {
    button.addEventListener('click', () => {
      tracker.setConsent(button.value as Consent);
      showLevel();
    });
  }
  byId('consent-change').addEventListener('click', () => {
    banner.togglePopover(true);
    banner.querySelector('button')?.focus();
  });
  showLevel();
}
