import type { SnapshotItem } from '../pipeline/types.js';
import type { Envelope, EventBody, EventIds, Properties, SeenEvent } from '../protocol/events.js';
import { createId } from '../protocol/ids.js';
import { anonymous, CONSENT_KEY, type ConsentState, createConsent } from './consent.js';
import { createDelivery, type Delivery } from './delivery.js';
import type { Hub } from './hub.js';
import type { Settings } from './options.js';
import { jsonCopy } from './parsers.js';
import { createSession, type Session } from './session.js';
import { createCell, KEY_PREFIX } from './storage.js';
import type { Consent } from './types.js';
import type { Views } from './views.js';

/** What the visitor did, as opposed to what the page reports by itself. Only this keeps a session alive. */
const ACTIVITY = /^(view|impression|action|annotation|connection|snapshot)$/;

export type Log = (body: EventBody & Partial<Envelope>) => SeenEvent | undefined;

/** Turns event bodies into events: applies consent, stamps the ids that hold now, and passes them to delivery. */
export interface Logbook {
  consent: ConsentState;
  session: Session;
  delivery: Delivery;
  log: Log;
  logSnapshot(contents: SnapshotItem[], previous: SnapshotItem[]): void;
  ids(isActivity?: boolean): EventIds;
  setProperties(properties?: Properties): void;
}

export function createLogbook(hub: Hub, settings: Settings, getViews: () => Views): Logbook {
  const siteKey = `${KEY_PREFIX}${settings.apiKey ?? ''}@${settings.endpoint ?? ''}`;
  const consent = createConsent(settings, (previous) => {
    // A grant lets the pending view go on. After any other change, no id may join what came before.
    const isNewView = previous !== 'pending' || consent.level() === 'off';
    isSwitching = true;
    if (isNewView) getViews().end();
    isSwitching = false;
    applyConsent(previous);
    if (isNewView) getViews().start('consent');
    else ids();
    hub.emit('consent');
  });
  const delivery = createDelivery(hub, settings, siteKey, consent, announce);
  const session = createSession(createCell(`${siteKey}:session`), settings, consent.level, () =>
    log({ type: 'session' }),
  );
  let shared: Properties | undefined;
  /** What a view logs as a change of consent ends it belongs to neither level. */
  let isSwitching = false;

  function applyConsent(previous?: Consent): void {
    delivery.applyConsent(previous);
    session.applyConsent(previous);
  }

  function announce(event: SeenEvent): void {
    if (settings.debug) console.info('Seenkit:', event.type, event);
    hub.emit('event', () => jsonCopy(event));
  }

  const ids = (isActivity?: boolean): EventIds => ({
    viewId: getViews().current().id,
    ...session.ids(isActivity),
  });

  function envelopeFor(type: string): Envelope | undefined {
    consent.refresh();
    // Without visitor ids, timings are the only sign that someone is there.
    const isActivity = ACTIVITY.test(type) || consent.level() === 'performance';
    return !isSwitching && consent.allows(type as EventBody['type'])
      ? { ...ids(isActivity), id: createId(), time: Date.now() }
      : undefined;
  }

  function log(body: Parameters<Log>[0]): SeenEvent | undefined {
    const envelope = envelopeFor(body.type);
    if (!envelope) return undefined;
    const properties = (shared || body.properties) && { ...shared, ...body.properties };
    // Ids that were taken earlier stand together: mixed with today's, they could link two users.
    const { id, time } = envelope;
    const full: SeenEvent = {
      ...(body.sessionId ? { id, time } : envelope),
      ...jsonCopy({ ...body, properties }),
    };
    const event = consent.level() === 'performance' ? anonymous(full) : full;
    delivery.add(event);
    announce(event);
    return event;
  }

  applyConsent();
  hub.listen(window, 'storage', ({ key }: StorageEvent) => key === CONSENT_KEY && consent.refresh());

  return {
    consent,
    session,
    delivery,
    log,
    logSnapshot(contents, previous) {
      const envelope = envelopeFor('snapshot');
      if (envelope) delivery.add({ ...envelope, type: 'snapshot', contents, previous, properties: shared });
    },
    ids,
    setProperties(properties) {
      shared = properties;
    },
  };
}
