import { html, render, type TemplateResult } from 'lit';
import { findProduct, type Product, productsFrom } from '../catalogue.js';
import { byId } from '../dom.js';
import { addButton, card } from './card.js';
import { drawCheckout } from './checkout.js';

/** Not an item: adding from here would take a sale's credit from the card that led here. */
const details = (product: Product): TemplateResult => html`
  <article class="product">
    <img src="/api/art/${product.id}" alt="">
    <div>
      <h1>${product.name}</h1>
      <p>Made in small batches, so no two are quite alike. €${product.price}</p>
      ${addButton(product)}
    </div>
  </article>`;

/** Seenkit notices `#/` routes by itself, so nothing here calls it. */
export function startRouter(): void {
  const home = byId('home');
  let homeScroll = 0;

  function show(): void {
    const product = findProduct(location.hash.replace('#/product/', ''));
    const isCheckout = location.hash === '#/checkout';
    if (!home.hidden) homeScroll = scrollY;
    home.hidden = Boolean(product) || isCheckout;
    byId('checkout-page').hidden = !isCheckout;
    if (isCheckout) drawCheckout();
    byId('product-page').hidden = !product;
    render(product && details(product), byId('product'));
    render(product && productsFrom(product.number + 1, 3).map(card), byId('related'));
    scrollTo(0, home.hidden ? 0 : homeScroll);
  }

  history.scrollRestoration = 'manual';
  addEventListener('hashchange', show);
  show();
}
