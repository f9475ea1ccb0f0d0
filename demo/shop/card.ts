import { html, type TemplateResult } from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import type { Product } from '../catalogue.js';
import type { RankedProduct } from '../ranking.js';
import { addToCart } from './cart.js';

export const addButton = (product: Product): TemplateResult => html`
  <seen-action name="add-to-cart">
    <button type="button" aria-label="Add ${product.name} to the cart" @click=${() => addToCart(product)}>
      Add
    </button>
  </seen-action>`;

/** The two wrappers are all the tracking a card needs. Following its link logs `navigate` unaided. */
export const card = (product: Product & Partial<RankedProduct>): TemplateResult => html`
  <seen-item content-id=${product.id} insertion-id=${ifDefined(product.insertionId)}
             properties=${ifDefined(product.advertiser && JSON.stringify({ advertiser: product.advertiser }))}>
    <article class="card">
      <a href="#/product/${product.id}">
        <img src="/api/art/${product.id}" alt="" loading="lazy">
        ${product.advertiser && html`<p class="sponsor">Sponsored by ${product.advertiser}</p>`}
        <h3>${product.name}</h3>
      </a>
      <footer><p>€${product.price}</p>${addButton(product)}</footer>
    </article>
  </seen-item>`;
