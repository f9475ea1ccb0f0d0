import { toJson, tryParse } from '../../host/json.js';
import { typed } from '../../input/parsers.js';
import type { CartLine } from '../../protocol/events.js';
import { MAX_JSON_LENGTH, MAX_NAME_LENGTH } from '../../protocol/limits.js';
import { readAmount } from './amounts.js';
import { type Announcement, isObject } from './entries.js';
import type { SoldItem } from './types.js';

/** Five times what GA4 takes, and more than a cart has room for. */
const MAX_ITEMS = 1000;

export interface CartTools {
  /** The id that the site shows the item under, if its options give one. */
  shownId(item: SoldItem): unknown;
  complain(message: string): void;
}

export const isBlank = (value: unknown): boolean =>
  value == null || (typeof value === 'string' && value.trim() === '');

export function readId(value: unknown): string | undefined {
  const id = typed(value);
  return id !== '' && id.length <= MAX_NAME_LENGTH ? id : undefined;
}

function leaveOut(cause: string): never {
  throw new Error(cause);
}

/** Templates also give the list as JSON text, as one bare item, or as the object that PHP makes of a list with gaps. */
export function listItems(items: unknown): unknown[] | undefined {
  if (items == null) return [];
  if (Array.isArray(items)) return items;
  if (typeof items === 'string') {
    const parsed = tryParse(items);
    return isObject(parsed) ? listItems(parsed) : undefined;
  }
  if (!isObject(items)) return undefined;
  const keys = Object.keys(items);
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(items) : [items];
}

function readCurrency(value: unknown, { complain }: CartTools): string | undefined {
  if (isBlank(value)) return undefined;
  const code = readId(value)?.toUpperCase() ?? '';
  if (/^[A-Z]{3}$/.test(code)) return code;
  complain('the currency is left out: it must be a code such as EUR');
  return undefined;
}

function readLine(item: unknown, { event, fields }: Announcement, tools: CartTools): CartLine {
  if (!isObject(item)) leaveOut('it is not an object');
  const id = [tools.shownId(item), item.item_id, item.id, item.item_name, item.name].find(
    (each) => !isBlank(each),
  );
  const contentId =
    readId(id) ?? leaveOut(`it needs an item_id or item_name of up to ${MAX_NAME_LENGTH} characters`);
  const amount = (name: string): number | undefined =>
    isBlank(item[name])
      ? undefined
      : (readAmount(item[name]) ?? leaveOut(`its ${name} must be a plain number, such as 1299.5`));
  const isRefund = event === 'refund';
  // Some shops write a refund in negative numbers.
  const quantity = isRefund ? Math.abs(amount('quantity') ?? 1) : (amount('quantity') ?? 1);
  if (quantity <= 0) leaveOut('its quantity must be above zero');
  const currency = readCurrency(isBlank(item.currency) ? fields.currency : item.currency, tools);
  // GA4's `price` is what was paid, so `discount` is not taken off again. A refund goes by the purchase's price.
  const price = isRefund ? readAmount(item.price) : amount('price');
  return { contentId, quantity, price: isRefund && price ? Math.abs(price) : price, currency };
}

/** The lines that can be read and that fit in an action. Each other one is complained of. */
export function readCart(items: unknown[], announcement: Announcement, tools: CartTools): CartLine[] {
  const cart: CartLine[] = [];
  let jsonLength = 1;
  let index = 0;
  for (; index < Math.min(items.length, MAX_ITEMS); index++) {
    try {
      const line = readLine(items[index], announcement, tools);
      jsonLength += toJson(line).length + 1;
      if (jsonLength > MAX_JSON_LENGTH) break;
      cart.push(line);
    } catch (error) {
      tools.complain(`item ${index + 1} is left out: ${(error as Error)?.message}`);
    }
  }
  if (index < items.length)
    tools.complain(`the items from number ${index + 1} on are left out: the cart is full`);
  return cart;
}
