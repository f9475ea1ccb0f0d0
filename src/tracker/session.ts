import type { EventIds } from '../protocol/events.js';
import { createId } from '../protocol/ids.js';
import type { Settings } from './options.js';
import type { Cell } from './storage.js';
import type { Consent } from './types.js';

/** Activity this soon after `endSession()` resumes the session. */
const RESUME_MS = 10_000;

/** Activity is written to storage no more often than this. */
const WRITE_INTERVAL_MS = 250;

interface Visitor {
  anonUserId?: string;
  userId?: string;
}

export interface SessionState extends Visitor {
  sessionId: string;
  /** The level that the session began under. Another level means another session. */
  consent: Consent;
  activeAt: number;
  endedAt?: number;
}

export interface Session {
  /** The ids for an event. Only activity prolongs a session or replaces one that has timed out. */
  ids(isActivity?: boolean): EventIds;
  start(userId?: string): void;
  end(): void;
  /** Follows a change of consent, erasing what the new level does not allow. */
  applyConsent(previous?: Consent): void;
}

/** A visitor id follows someone into their first sign-in, and never on to another user. */
const visitorFor = (earlier: Visitor | undefined, userId?: string): Visitor => ({
  anonUserId: ((earlier?.userId ?? userId) === userId && earlier?.anonUserId) || createId(),
  userId,
});

const isWellFormed = (state?: Partial<SessionState>): state is SessionState =>
  typeof state?.activeAt === 'number' &&
  [state.sessionId, state.anonUserId ?? '', state.userId ?? ''].every((id) => typeof id === 'string');

export function createSession(
  cell: Cell<SessionState>,
  settings: Pick<Settings, 'sessionTimeout' | 'userTracking'>,
  getConsent: () => Consent,
  onStart: () => void,
): Session {
  /** The session while consent is pending. */
  let draft: SessionState | undefined;
  /** The visitor id that is never stored, when `userTracking` is off. */
  let pageVisitor: Visitor | undefined;
  /** A user who signed in on this page before consent was full. */
  let waitingUserId: string | undefined;

  function load(): SessionState | undefined {
    const stored = getConsent() === 'pending' ? undefined : cell.get();
    return isWellFormed(stored) ? stored : draft;
  }

  function save(state: SessionState): void {
    if (!settings.userTracking) state.anonUserId = undefined;
    draft = getConsent() === 'pending' ? state : undefined;
    if (!draft) cell.set(state);
  }

  function begin(userId?: string): SessionState {
    const consent = getConsent();
    const visitor = consent === 'performance' ? {} : visitorFor(load(), userId);
    const state = { ...visitor, sessionId: createId(), consent, activeAt: Date.now() };
    save(state);
    onStart();
    return state;
  }

  const isOver = ({ endedAt }: SessionState): boolean => Date.now() - (endedAt ?? Infinity) > RESUME_MS;

  function ids(isActivity?: boolean): EventIds {
    const consent = getConsent();
    if (consent === 'off') return {};
    const now = Date.now();
    let state = load();
    if (state && isOver(state) && (isActivity || state.consent !== consent)) state = begin();
    else if (state?.consent !== consent || (isActivity && now - state.activeAt > settings.sessionTimeout)) {
      state = begin(state?.userId);
    } else if (isActivity && (state.endedAt || Math.abs(now - state.activeAt) >= WRITE_INTERVAL_MS)) {
      save({ ...state, activeAt: now, endedAt: undefined });
    }
    const { sessionId, userId } = state;
    if (consent === 'performance') return { sessionId };
    if (!state.anonUserId || !settings.userTracking) pageVisitor = visitorFor(pageVisitor, userId);
    return {
      sessionId,
      anonUserId: (settings.userTracking && state.anonUserId) || pageVisitor?.anonUserId,
      userId,
    };
  }

  function start(userId?: string): void {
    const consent = getConsent();
    waitingUserId = consent === 'full' ? undefined : userId;
    if (consent === 'off') return;
    const state = load();
    if (state?.endedAt && !isOver(state) && state.userId === userId) ids(true);
    else begin(userId);
  }

  return {
    ids,
    start,
    end() {
      const state = load();
      if (state) save({ ...state, endedAt: state.endedAt ?? Date.now() });
    },
    applyConsent(previous) {
      const consent = getConsent();
      if (consent === 'full') {
        if (waitingUserId) start(waitingUserId);
        return;
      }
      draft = pageVisitor = waitingUserId = undefined;
      // Another tab may already have begun the new level's session. A page that starts out pending writes nothing.
      if ((previous || consent !== 'pending') && cell.get()?.consent !== consent) cell.set();
    },
  };
}
