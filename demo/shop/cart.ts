import { html, nothing, render } from 'lit';
import type { Product } from '../catalogue.js';
import { byId } from '../dom.js';

export interface Line {
  product: Product;
  quantity: number;
}

const lines = new Map<string, Line>();

export const cartLines = (): Line[] => [...lines.values()];

const checkOut = (): void => location.assign('#/checkout');

function drawCart(): void {
  const count = cartLines().reduce((sum, { quantity }) => sum + quantity, 0);
  render(
    count > 0
      ? html`<button type="button" class="primary" @click=${checkOut}>Check out (${count})</button>`
      : nothing,
    byId('cart'),
  );
}

export function addToCart(product: Product): void {
  lines.set(product.id, { product, quantity: (lines.get(product.id)?.quantity ?? 0) + 1 });
  drawCart();
}

export function emptyCart(): void {
  lines.clear();
  drawCart();
}
