import { ACTION_TYPES } from '../protocol/action-types.js';
import type { CartLine, SeenEvent } from '../protocol/events.js';
import type { Action, CartContent, Impression, ItemRecord, LogRecord, View } from './log-request.js';

const CURRENCIES = 'USD EUR JPY GBP AUD CAD CHF CNY HKD NZD SEK KRW SGD NOK MXN INR RUB ZAR TRY BRL'.split(
  ' ',
);

const MAX_INT32 = 2 ** 31 - 1;

// Stored events may come from hand-written clients, and one field of the wrong type would make the
// endpoint refuse the whole request. So a value that does not fit is left out.
const text = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function toRecord(event: SeenEvent, moreProperties?: object): LogRecord {
  const anonUserId = text(event.anonUserId);
  const struct = { ...moreProperties, ...(isObject(event.properties) && event.properties) };
  return {
    // `logUserId` is being retired, but the published validation rules still require it.
    userInfo: { userId: text(event.userId), anonUserId, logUserId: anonUserId },
    timing: { clientLogTimestamp: String(Math.round(event.time)) },
    properties: Object.keys(struct).length > 0 ? { struct } : undefined,
  };
}

export const toView = (event: SeenEvent<'view'>): View => ({
  ...toRecord(event),
  sessionId: text(event.sessionId),
  viewId: text(event.viewId) ?? event.id,
  contentId: text(event.contentId),
  name: text(event.contentId),
  viewType: 'WEB_PAGE',
  webPageView: { url: text(event.url), referrer: text(event.referrer) },
});

function toItemRecord(event: SeenEvent<'impression' | 'action'>): ItemRecord {
  const { collection, position } = event;
  const hasPosition = typeof position === 'number' && Number.isInteger(position) && position <= MAX_INT32;
  return {
    ...toRecord(event, collection ? { collection } : undefined),
    sessionId: text(event.sessionId),
    viewId: text(event.viewId),
    contentId: text(event.contentId),
    insertionId: text(event.insertionId),
    clientPosition: hasPosition ? { index: [position] } : undefined,
  };
}

export const toImpression = (event: SeenEvent<'impression'>): Impression => ({
  ...toItemRecord(event),
  impressionId: event.id,
  sourceType: event.insertionId ? 'DELIVERY' : 'CLIENT_BACKEND',
});

function toCartContent({ contentId, quantity, price, currency }: CartLine): CartContent {
  const micros = typeof price === 'number' ? Math.round(price * 1e6) : Number.NaN;
  const currencyCode = CURRENCIES.find((code) => code === text(currency)?.toUpperCase());
  return {
    contentId,
    // Quantities are whole there, and a line with none spoils its action.
    quantity: String(Number.isSafeInteger(Math.round(quantity)) ? Math.round(quantity) || 1 : 1),
    pricePerUnit: Number.isSafeInteger(micros) ? { currencyCode, amountMicros: String(micros) } : undefined,
  };
}

export function toAction(event: SeenEvent<'action'>): Action {
  const isCustom = event.actionType === 'custom' || !ACTION_TYPES.includes(event.actionType);
  const targetUrl = event.actionType === 'navigate' ? text(event.targetUrl) : undefined;
  const lines = Array.isArray(event.cart)
    ? event.cart.filter((line) => text(line?.contentId) && line.quantity !== 0)
    : [];
  return {
    ...toItemRecord(event),
    actionId: event.id,
    impressionId: text(event.impressionId),
    name: text(event.name),
    actionType: isCustom ? 'CUSTOM_ACTION_TYPE' : event.actionType.toUpperCase().replaceAll('-', '_'),
    customActionType: isCustom ? text(event.name) : undefined,
    navigateAction: targetUrl ? { targetUrl } : undefined,
    cart: lines.length > 0 ? { contents: lines.map(toCartContent) } : undefined,
  };
}
