import { html, render } from 'lit';
import { byId } from '../dom.js';
import { type Ranking, VARIANTS, type Variant } from '../ranking.js';
import { card } from './card.js';

let wanted: Variant | undefined;

async function showRanking(variant: Variant): Promise<void> {
  wanted = variant;
  const { requestId, products } = (await (await fetch(`/api/picks/${variant}`)).json()) as Ranking;
  if (wanted !== variant) return;
  // What is set on the collection goes with every event of its items.
  const collection = byId('picks-collection');
  collection.setAttribute('request-id', requestId);
  collection.setAttribute('properties', JSON.stringify({ variant }));
  render(products.map(card), byId('picks'));
  drawSwitch(variant);
}

/** A real shop would give each visitor one variant, at random. */
function drawSwitch(shown: Variant): void {
  const buttons = VARIANTS.map(
    (variant) => html`
      <button type="button" aria-pressed=${variant === shown} @click=${() => showRanking(variant)}>
        ${variant}
      </button>`,
  );
  render(buttons, byId('variants'));
}

export function startPicks(): void {
  drawSwitch('control');
  void showRanking('control');
}
