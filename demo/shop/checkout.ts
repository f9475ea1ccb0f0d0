import { html, render, type TemplateResult } from 'lit';
import { byId } from '../dom.js';
import { dataLayer, plugins, tracker } from '../tracking.js';
import { cartLines, emptyCart, type Line } from './cart.js';

const totalOf = (lines: Line[]): number =>
  lines.reduce((sum, { product, quantity }) => sum + product.price * quantity, 0);

/** The GA4 event that most shops send already. The `datalayer` plugin makes a purchase of it. */
function announce(orderId: string, lines: Line[]): void {
  const items = lines.map(({ product, quantity }) => ({
    item_id: product.id,
    item_name: product.name,
    price: product.price,
    quantity,
  }));
  dataLayer.push({ ecommerce: null });
  dataLayer.push({
    event: 'purchase',
    ecommerce: { transaction_id: orderId, currency: 'EUR', value: totalOf(lines), items },
  });
}

/** One user action with a request inside it. Gives the order's id, or nothing if it failed. */
async function placeOrder(lines: Line[]): Promise<string | undefined> {
  const action = plugins.timers?.enterAction('Check out');
  action?.reportValue('Cart value', totalOf(lines));
  try {
    const { orderId } = (await (await fetch('/api/orders', { method: 'POST' })).json()) as {
      orderId: string;
    };
    announce(orderId, lines);
    return orderId;
  } catch (error) {
    action?.reportError(error);
    return undefined;
  } finally {
    action?.leaveAction();
  }
}

const dashboardLink = (page: string, label: string): TemplateResult =>
  html`<a href="${byId<HTMLAnchorElement>('dashboard').href}&page=${page}" target="_blank" rel="noopener">${label}</a>`;

const thanks = (orderId: string): TemplateResult => html`
  <h1>Thank you for order ${orderId}</h1>
  ${
    tracker.getConsent() === 'full'
      ? html`<p>
          In the dashboard, ${dashboardLink('sales', 'Sales')} credits it to the cards that led to it, and
          ${dashboardLink('billing', 'Billing')} counts the sponsored ones that you saw.
        </p>`
      : html`<p>Orders reach the dashboard only under “Allow all”.</p>`
  }`;

const row = ({ product, quantity }: Line): TemplateResult =>
  html`<tr><td>${quantity} × ${product.name}</td><td>€${product.price * quantity}</td></tr>`;

async function order(): Promise<void> {
  drawCheckout('ordering');
  const orderId = await placeOrder(cartLines());
  if (!orderId) return drawCheckout('failed');
  emptyCart();
  render(thanks(orderId), byId('checkout'));
}

export function drawCheckout(state?: 'ordering' | 'failed'): void {
  const lines = cartLines();
  const summary = html`
    <h1>Your order</h1>
    <table>
      <tbody>${lines.map(row)}</tbody>
      <tfoot><tr><th>Total</th><td>€${totalOf(lines)}</td></tr></tfoot>
    </table>
    <p>${state === 'failed' ? 'The shop did not answer. Try again.' : 'Nothing is charged or shipped.'}</p>
    <button type="button" class="primary" ?disabled=${state === 'ordering'} @click=${order}>Place order</button>`;
  render(lines.length > 0 ? summary : html`<h1>Your cart is empty</h1>`, byId('checkout'));
}
