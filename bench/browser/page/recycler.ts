import { idOf } from '../layout.js';
import { ID_ATTRIBUTE, item } from '../markup.js';

const TILES = 500;

const impressions = (count: number): Promise<void> =>
  new Promise((resolve) => {
    let missing = count;
    document.addEventListener('seen-impression', function onImpression() {
      if (--missing) return;
      document.removeEventListener('seen-impression', onImpression);
      setTimeout(resolve);
    });
  });

// Virtual lists recycle in two ways, so half of the tiles get a new id and the others a new node.
window.recycle = async (dialect, firstIndex, items) => {
  const list = document.querySelector('main') as HTMLElement;
  list.className = 'tiles';
  history.pushState(null, '', `/list/${firstIndex}`);
  for (let first = firstIndex; first < firstIndex + items; first += TILES) {
    const tiles = [...list.children];
    for (let slot = 0; slot < TILES; slot++) {
      const tile = tiles[slot];
      if (!tile) list.insertAdjacentHTML('beforeend', item(dialect, first + slot));
      else if (slot % 2) tile.outerHTML = item(dialect, first + slot);
      else tile.setAttribute(ID_ATTRIBUTE[dialect], idOf(first + slot));
    }
    await impressions(TILES);
  }
  await window.seenkit?.flush();
};
