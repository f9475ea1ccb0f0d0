import type { Delivery } from '../delivery/delivery.js';
import { epochNow } from '../host/clock.js';
import type { Hub } from '../host/hub.js';
import { createId } from '../host/ids.js';
import { jsonCopy } from '../host/json.js';
import type { Settings } from '../input/options.js';
import type { Consent } from '../input/types.js';
import { impressionOf, mergeProperties } from '../pipeline/index.js';
import type { Snapshot } from '../pipeline/types.js';
import type { Envelope, EventBody, EventType, Properties, SeenEvent, Trigger } from '../protocol/events.js';
import { anonymous } from '../visitor/consent.js';
import type { Visitor } from '../visitor/visitor.js';
import type { PluginEvents } from './plugin-types.js';

/** What the visitor did, as opposed to what the page reports by itself. Only this keeps a session alive. */
const ACTIVITY: EventType[] = ['view', 'impression', 'action', 'annotation', 'connection'];

/** Turns event bodies into events: applies consent, stamps the ids that hold now, and passes them to delivery. */
export interface Logbook {
  log(body: EventBody & Partial<Envelope>): SeenEvent | undefined;
  /** An empty snapshot with the ids that hold now, or `undefined` without consent. It may begin a new view. */
  openSnapshot(trigger: Trigger): Snapshot | undefined;
  logSnapshot(snapshot: Snapshot): void;
  setProperties(properties?: Properties): void;
}

export function createLogbook(
  hub: Hub<PluginEvents>,
  settings: Settings,
  visitor: Visitor,
  delivery: Delivery,
): Logbook {
  const { consent, session, views } = visitor;
  let shared: Properties | undefined;
  /** What a view logs as a change of consent ends it belongs to neither level. */
  let isSwitching = false;

  const isHeard = (): boolean => !!settings.debug || hub.isHeard('event');

  function announce(event: SeenEvent): void {
    if (settings.debug) console.info('Seenkit:', event.type, event);
    hub.emit('event', () => jsonCopy(event));
  }

  function envelopeFor(type: EventType): Envelope | undefined {
    consent.refresh();
    if (isSwitching || !consent.allows(type)) return undefined;
    const isActivity = ACTIVITY.includes(type);
    if (isActivity && type !== 'view') visitor.wake();
    // Without visitor ids, timings are the only sign that someone is there.
    const ids = visitor.ids(isActivity || consent.level() === 'performance');
    // Starting a view or a session calls listeners, which may have withdrawn consent.
    return consent.allows(type) ? { ...ids, id: createId(), time: epochNow() } : undefined;
  }

  const log: Logbook['log'] = (body) => {
    const envelope = envelopeFor(body.type);
    if (!envelope) return undefined;
    const { id, time } = envelope;
    const full: SeenEvent = {
      // Ids that were taken earlier stand together: mixed with today's, they could link two users.
      ...(body.sessionId ? { id, time } : envelope),
      ...jsonCopy({ ...body, properties: mergeProperties(shared, body.properties) }),
    };
    const event = consent.level() === 'performance' ? anonymous(full) : full;
    delivery.add(event);
    announce(event);
    return event;
  };

  function applyConsent(previous?: Consent): void {
    const level = consent.level();
    const isChange = !!previous && previous !== level;
    // A grant lets the pending view go on. After any other change, no id may join what came before.
    const isBreak = isChange && (previous !== 'pending' || level === 'off');
    const hasView = views.state() === 'open';
    if (isBreak) {
      isSwitching = true;
      views.end();
      isSwitching = false;
    }
    if (consent.level() !== 'full') {
      if (isBreak) delivery.discard();
      if (consent.isChosen() && (isBreak || level === 'off' || visitor.hasStoredInFull())) delivery.erase();
    }
    session.applyConsent(previous);
    delivery.proceed();
    if (isBreak && hasView) views.start('consent');
    if (isChange) hub.emit('consent');
  }

  consent.changed.on(applyConsent);
  session.started.on(() => log({ type: 'session' }));
  views.started.on(({ fields }) => log({ type: 'view', ...fields }));
  delivery.news.created.on(announce);
  delivery.news.reported.on((report) => hub.emit('delivery', () => report));
  delivery.outbox.diffed.on(({ snapshot, indexes }) => {
    if (isHeard()) for (const index of indexes) announce(impressionOf(snapshot, index));
  });

  return {
    log,
    openSnapshot(trigger) {
      const envelope = envelopeFor('impression');
      return envelope && { ...envelope, type: 'snapshot', trigger, contents: [], properties: shared };
    },
    logSnapshot(snapshot) {
      delivery.add(snapshot);
      // Listeners hear events in the order that they happened, so they cannot wait for the worker's diff.
      if (isHeard()) delivery.outbox.diffNow();
    },
    setProperties(properties) {
      shared = properties;
    },
  };
}
