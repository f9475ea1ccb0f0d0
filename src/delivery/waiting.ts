import { droppedEvent } from '../pipeline/index.js';
import type { SeenEvent } from '../protocol/events.js';
import { anonymous, type ConsentState } from '../visitor/consent.js';
import type { Relabelling } from '../visitor/session.js';
import type { Outbox } from './outbox.js';

/** An event that waited in memory, as it may leave now. `undefined` if it may not. */
function asReleased(
  event: SeenEvent,
  consent: ConsentState,
  relabelling?: Relabelling,
): SeenEvent | undefined {
  if (!consent.allows(event.type)) return undefined;
  const { from = {}, to = {} } = relabelling ?? {};
  let relabelled = event;
  if (event.sessionId && event.sessionId === from.sessionId) {
    // The tab that began the session has announced it.
    if (event.type === 'session' && to.sessionId !== from.sessionId) return undefined;
    relabelled = { ...event, ...to };
  } else if (event.anonUserId && event.anonUserId === from.anonUserId) {
    relabelled = { ...event, anonUserId: to.anonUserId };
  }
  return consent.level() === 'performance' ? anonymous(relabelled) : relabelled;
}

/** The outbox while its events wait in memory: for consent, or for the page to be shown. */
export interface WaitingRoom {
  /** Keeps at most `limit` events, and counts the rest. */
  hold(limit: number): void;
  /** Makes what waited fit to leave under the present consent and session. */
  release(relabelling?: Relabelling): void;
  clear(): void;
}

export function createWaitingRoom(outbox: Outbox, consent: ConsentState): WaitingRoom {
  let isOccupied = false;
  let turnedAway = 0;

  function clear(): void {
    isOccupied = false;
    turnedAway = 0;
  }

  return {
    hold(limit) {
      isOccupied = true;
      turnedAway += outbox.shrinkTo(limit);
    },
    release(relabelling) {
      if (isOccupied) outbox.rewrite((event) => asReleased(event, consent, relabelling));
      if (turnedAway > 0 && consent.level() === 'full')
        outbox.add(droppedEvent('pending-overflow', turnedAway));
      clear();
    },
    clear,
  };
}
