import { cycle, type Product, productsFrom } from './catalogue.js';

/** `control` keeps the catalogue's order. */
export const VARIANTS = ['control', 'best-sellers'] as const;
export type Variant = (typeof VARIANTS)[number];

/** Made-up brands. */
export const ADVERTISERS = ['Brindlemoor', 'Tovelund', 'Quillwater'] as const;

const FIRST_PICK = 8;
const PICK_COUNT = 9;
const FEED_PAGE_SIZE = 12;
const SPONSORED_EVERY = 4;

export interface RankedProduct extends Product {
  /** What a ranking service would attach to this one placement. */
  insertionId: string;
  /** Who pays for it, if anyone does. */
  advertiser?: string;
}

/** One response of the shop's ranking service. */
export interface Ranking {
  requestId: string;
  variant: Variant;
  products: RankedProduct[];
}

function place(product: Product, newId: () => string): RankedProduct {
  const turn = product.number / SPONSORED_EVERY;
  const advertiser = Number.isInteger(turn) ? cycle(ADVERTISERS, turn) : undefined;
  return { ...product, insertionId: `ins-${newId()}`, advertiser };
}

export function rankPicks(variant: Variant, newId: () => string): Ranking {
  const products = productsFrom(FIRST_PICK, PICK_COUNT).map((product) => place(product, newId));
  if (variant === 'best-sellers') products.sort((a, b) => b.popularity - a.popularity);
  return { requestId: `req-${newId()}`, variant, products };
}

export const feedPage = (page: number, newId: () => string): RankedProduct[] =>
  productsFrom(FIRST_PICK + PICK_COUNT + page * FEED_PAGE_SIZE, FEED_PAGE_SIZE).map((product) =>
    place(product, newId),
  );
