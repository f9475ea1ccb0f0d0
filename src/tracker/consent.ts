import type { EventBody, SeenEvent } from '../protocol/events.js';
import { CONSENT_LEVELS, type Settings } from './options.js';
import { createCell, KEY_PREFIX } from './storage.js';
import type { Consent } from './types.js';

export const CONSENT_KEY = `${KEY_PREFIX}consent`;

/** Who the visitor is, what they looked at, and whatever the site added. */
const PERSONAL_FIELD =
  /^(anonUserId|userId|properties|trafficSegment|collection|contentId|insertionId|position)$/;

/** An event as `performance` consent allows it. A timer's value is the site's own; a vital's is a measurement. */
export const anonymous = (event: SeenEvent): SeenEvent =>
  Object.fromEntries(
    Object.entries(event).filter(
      ([name]) => !PERSONAL_FIELD.test(name) && (name !== 'value' || event.type === 'vital'),
    ),
  ) as SeenEvent;

export interface ConsentState {
  level(): Consent;
  /** Takes up a choice made in another tab, or by another tracker. */
  refresh(): void;
  choose(level: Consent): void;
  /** Whether the present level covers items, actions and views. `pending` does, in memory. */
  coversBehaviour(): boolean;
  allows(type: EventBody['type']): boolean;
}

export function createConsent(settings: Settings, onChange: (previous: Consent) => void): ConsentState {
  const choice = createCell<{ level: Consent }>(CONSENT_KEY);
  const optedOut =
    settings.globalPrivacyControl && (navigator as { globalPrivacyControl?: boolean }).globalPrivacyControl;

  function stored(): Consent | undefined {
    const level = choice.get()?.level;
    return CONSENT_LEVELS.find((known) => known === level);
  }

  let level = stored() ?? (optedOut ? 'off' : settings.consent);

  function refresh(): void {
    const previous = level;
    // A site that clears its storage has not been told anything by the visitor.
    level = stored() ?? level;
    if (level !== previous) onChange(previous);
  }

  const coversBehaviour = (): boolean => level === 'full' || level === 'pending';

  return {
    level: () => level,
    refresh,
    choose(next) {
      refresh();
      if (next === 'pending' && level === next) return;
      choice.set({ level: next });
      refresh();
    },
    coversBehaviour,
    allows: (type) =>
      coversBehaviour() ||
      (level === 'performance' &&
        (/timer|vital|request|dropped/.test(type) || (type === 'error' && !!settings.anonymousErrors))),
  };
}
