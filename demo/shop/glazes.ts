import { html, render, type TemplateResult } from 'lit';
import { byId } from '../dom.js';

const ROW_COUNT = 10_000;
const ROW_HEIGHT_PX = 60;
const NODE_COUNT = 8;
const FINISHES = ['Satin', 'Gloss', 'Matt', 'Speckled', 'Crackle'];

export function startGlazeList(): void {
  const scroller = byId('glazes');
  const saved = new Set<number>();

  function toggle(index: number): void {
    if (!saved.delete(index)) saved.add(index);
    draw();
  }

  const row = (index: number): TemplateResult => html`
    <seen-item content-id="glaze-${index + 1}" position=${index}>
      <div class="glaze" style="top: ${index * ROW_HEIGHT_PX}px; height: ${ROW_HEIGHT_PX}px">
        <i style="background: hsl(${(index * 47 + 16) % 360} 42% 58%)"></i>
        <b>Glaze ${index + 1}</b>
        <p>${FINISHES[index % FINISHES.length]}</p>
        <seen-action name=${saved.has(index) ? 'remove-bookmark' : 'bookmark'}>
          <button type="button" aria-pressed=${saved.has(index)} @click=${() => toggle(index)}>Save</button>
        </seen-action>
      </div>
    </seen-item>`;

  function draw(): void {
    const first = Math.max(
      0,
      Math.min(Math.floor(scroller.scrollTop / ROW_HEIGHT_PX), ROW_COUNT - NODE_COUNT),
    );
    // Lit keeps the same nodes and rewrites their attributes, as a virtual list does.
    const rows = Array.from({ length: NODE_COUNT }, (_, offset) => row(first + offset));
    render(html`<div style="height: ${ROW_COUNT * ROW_HEIGHT_PX}px">${rows}</div>`, scroller);
  }

  scroller.addEventListener('scroll', draw, { passive: true });
  draw();
}
