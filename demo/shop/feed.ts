import { render } from 'lit';
import { byId } from '../dom.js';
import type { RankedProduct } from '../ranking.js';
import { card } from './card.js';

const RETRY_MS = 2000;

export function startFeed(): void {
  const end = byId('feed-end');
  const products: RankedProduct[] = [];
  let page = 0;

  const observer = new IntersectionObserver(
    (entries) => {
      if (entries.at(-1)?.isIntersecting) void loadPage();
    },
    { rootMargin: '800px' },
  );

  async function loadPage(): Promise<void> {
    observer.unobserve(end);
    try {
      const response = await fetch(`/api/feed/${page}`);
      products.push(...((await response.json()) as RankedProduct[]));
      page += 1;
      render(products.map(card), byId('feed'));
      observer.observe(end);
    } catch {
      setTimeout(() => observer.observe(end), RETRY_MS);
    }
  }

  observer.observe(end);
}
