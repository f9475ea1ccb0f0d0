import type { CartLine } from '../../protocol/events.js';
import { type CartTools, listItems, readCart, readId } from './cart.js';
import type { Announcement } from './entries.js';

export interface OrderAction {
  name: 'purchase' | 'refund-purchase';
  details: { orderId?: string; refundId?: string; cart?: CartLine[] };
}

function readPurchase(announcement: Announcement, tools: CartTools): OrderAction | undefined {
  const { transaction_id, items } = announcement.fields;
  const orderId = readId(transaction_id);
  const cart = readCart(listItems(items) ?? [], announcement, tools);
  if (!orderId && cart.length === 0) {
    tools.complain('it is not logged: it has no transaction_id and no items that can be read');
    return undefined;
  }
  if (!orderId) tools.complain('it has no transaction_id, so a reload will count it again');
  if (cart.length === 0) tools.complain('it has no items that can be read, so it brings no revenue');
  return { name: 'purchase', details: { orderId, cart: cart.length > 0 ? cart : undefined } };
}

/** A refund without lines takes back the whole order, so one that names any must keep at least one. */
function readRefund(announcement: Announcement, tools: CartTools): OrderAction | undefined {
  const { transaction_id, refund_id, items } = announcement.fields;
  const orderId = readId(transaction_id);
  if (!orderId) {
    tools.complain('it is not logged: it has no transaction_id');
    return undefined;
  }
  const ids = { orderId, refundId: readId(refund_id) };
  const listed = listItems(items);
  if (listed?.length === 0) return { name: 'refund-purchase', details: ids };
  const cart = readCart(listed ?? [], announcement, tools);
  if (cart.length > 0) return { name: 'refund-purchase', details: { ...ids, cart } };
  tools.complain('it is not logged: none of its items can be read');
  return undefined;
}

export const readOrder = (announcement: Announcement, tools: CartTools): OrderAction | undefined =>
  announcement.event === 'purchase' ? readPurchase(announcement, tools) : readRefund(announcement, tools);
