export type Fields = Record<string, unknown>;

/** A GA4 event, in whichever way the page announced it. */
export interface Announcement {
  event: 'purchase' | 'refund';
  fields: Fields;
}

export const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

const fieldsOf = (value: unknown): Fields => (isObject(value) ? value : {});

const isOrderEvent = (event: unknown): event is Announcement['event'] =>
  event === 'purchase' || event === 'refund';

/** A copy for Google Ads or Floodlight alone often has no items, or other ids, and must not stand for the order. */
function isForAdvertising({ send_to }: Fields): boolean {
  const targets = [send_to].flat().join().split(',');
  return targets.every((target) => /^(AW|DC)-/.test(target));
}

function announce(event: Announcement['event'], outer: Fields, inner: unknown): Announcement {
  const ecommerce = fieldsOf(inner);
  // Universal Analytics and Google's first GA4 examples put the fields one level down, under the event's name.
  const fields = { ...outer, ...ecommerce, ...fieldsOf(ecommerce[event]) };
  // Many shops still use Universal Analytics' names for these three.
  fields.transaction_id ??= fieldsOf(fields.actionField).id;
  fields.currency ??= fields.currencyCode;
  const hasItems = Object.keys(fields.items ?? []).length > 0;
  if (!hasItems) fields.items = fields.products ?? fields.items;
  return { event, fields };
}

/** Gives a function that takes the layer's entries in order, and picks out the purchases and refunds. */
export function createEntryReader(): (entry: object) => Announcement | undefined {
  /** Tag Manager lets a page push `ecommerce` first and the event after it. */
  let pushedAhead: unknown;
  /** What `gtag` was told to add to every later event. */
  let currency: unknown;

  /** `gtag` pushes its `arguments`. */
  function readCommand({ 0: command, 1: subject, 2: details }: Fields): Announcement | undefined {
    const fields = fieldsOf(details);
    if (command === 'config') currency = fields.currency ?? currency;
    if (command === 'set')
      currency = subject === 'currency' ? details : (fieldsOf(subject).currency ?? currency);
    if (command !== 'event' || !isOrderEvent(subject) || isForAdvertising(fields)) return undefined;
    return announce(subject, { ...fields, currency: fields.currency ?? currency }, fields.ecommerce);
  }

  function readMessage(entry: Fields): Announcement | undefined {
    const { event } = entry;
    if ('ecommerce' in entry) pushedAhead = event === undefined ? entry.ecommerce : undefined;
    if (!isOrderEvent(event)) return undefined;
    const standsAlone = entry.transaction_id !== undefined || entry.items !== undefined;
    const ecommerce = entry.ecommerce ?? entry.eventModel ?? (standsAlone ? undefined : pushedAhead);
    pushedAhead = undefined;
    return announce(event, entry, ecommerce);
  }

  return (entry) => (0 in entry ? readCommand : readMessage)(entry as Fields);
}
