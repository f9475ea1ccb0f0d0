import { html, render } from 'lit';
import type { Product } from '../catalogue.js';
import { byId } from '../dom.js';
import { plugins, tracker } from '../tracking.js';

const NOTICE_MS = 4000;

const cart: Product[] = [];

/** One user action with a request inside it, and a purchase that names what was bought. */
async function checkOut(): Promise<void> {
  const order = cart.splice(0);
  const total = order.reduce((sum, { price }) => sum + price, 0);
  const action = plugins.timers?.enterAction('Check out');
  action?.reportValue('Cart value', total);
  drawCart('Ordering…');
  try {
    await fetch('/api/orders', { method: 'POST' });
    tracker.onAction('purchase', {
      cart: order.map(({ id, price }) => ({ contentId: id, quantity: 1, price, currency: 'EUR' })),
    });
    drawCart('Ordered');
    setTimeout(() => drawCart(), NOTICE_MS);
  } catch (error) {
    action?.reportError(error);
    cart.push(...order);
    drawCart();
  }
  action?.leaveAction();
}

function drawCart(notice?: string): void {
  render(
    cart.length > 0
      ? html`<button type="button" class="primary" @click=${checkOut}>Check out (${cart.length})</button>`
      : notice && html`<button type="button" disabled>${notice}</button>`,
    byId('cart'),
  );
}

export function addToCart(product: Product): void {
  cart.push(product);
  drawCart();
}
