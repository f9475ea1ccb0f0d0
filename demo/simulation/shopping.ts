import type { CartLine, ItemContent } from '../../src/protocol/events.js';
import type { Product } from '../catalogue.js';
import { feedPage, type RankedProduct, rankPicks, type Variant } from '../ranking.js';
import type { Visit } from './visit.js';

/** The chance that an ordinary product is clicked in first place. Each later place gets less. */
const TOP_CLICK_RATE = 0.13;
const POSITION_BIAS = 0.22;
/** The chance of scrolling on to the next card. */
const PATIENCE = 0.86;
/** How many places the shop may move a card at random, so that every product is tried in several. */
const SHUFFLE = 4;
const FEED_CARDS = 4;

const REFERRERS = [undefined, undefined, 'https://search.example/', 'https://newsletter.example/'];

interface Card {
  product: Product;
  item: ItemContent;
}

export interface Order {
  orderId: string;
  cart: CartLine[];
}

function cardsOf(products: RankedProduct[], shared: ItemContent): Card[] {
  return products.map((product, position) => {
    const { id: contentId, insertionId, advertiser } = product;
    const properties = { ...shared.properties, advertiser };
    return { product, item: { ...shared, contentId, insertionId, position, properties } };
  });
}

function homePage({ random }: Visit, variant: Variant): Card[] {
  const shuffled = (products: RankedProduct[]): RankedProduct[] =>
    products
      .map((product, position) => ({ product, place: position + random.between(0, SHUFFLE) }))
      .sort((a, b) => a.place - b.place)
      .map(({ product }) => product);
  const { requestId, products } = rankPicks(variant, random.id);
  const feed = feedPage(0, random.id).slice(0, FEED_CARDS);
  return [
    ...cardsOf(shuffled(products), { collection: 'picks', requestId, properties: { variant } }),
    ...cardsOf(shuffled(feed), { collection: 'feed', properties: { variant } }),
  ];
}

/** Scrolls down until the visitor tires, and gives the products that were seen and those that were clicked. */
function scroll(visit: Visit, cards: Card[]): { seen: Product[]; clicked: Card[] } {
  const { random } = visit;
  const seen: Product[] = [];
  const clicked: Card[] = [];
  for (const { item } of cards) visit.log({ type: 'render', ...item });
  for (const { product, item } of cards) {
    const visibleMs = 1000 + visit.wait(1200 * product.popularity);
    // A few pages report an impression themselves, which billing sets apart as unmeasured.
    const trigger = random.chance(0.02) ? 'manual' : 'viewable';
    const impressionId = visit.log({ type: 'impression', ...item, trigger });
    const followed = { ...item, impressionId };
    visit.log({ type: 'exposure', ...followed, visibleMs, maxPercentage: 100 });
    seen.push(product);
    if (random.chance((TOP_CLICK_RATE * product.popularity) / (1 + POSITION_BIAS * (item.position ?? 0)))) {
      visit.log({ type: 'action', name: 'navigate', actionType: 'navigate', ...followed });
      clicked.push({ product, item: followed });
    }
    if (!random.chance(PATIENCE)) break;
  }
  return { seen, clicked };
}

function checkOut(visit: Visit, products: Product[]): Order {
  const { random } = visit;
  const cart = products.map(({ id, price }) => ({
    contentId: id,
    quantity: random.chance(0.15) ? 2 : 1,
    price,
    currency: 'EUR',
  }));
  // No card shows it, so its revenue is credited to nothing.
  if (random.chance(0.2)) cart.push({ contentId: 'gift-wrap', quantity: 1, price: 4.5, currency: 'EUR' });
  const order = { orderId: random.id(), cart };
  visit.open('/checkout');
  visit.wait(40_000);
  // A reloaded thank-you page announces its order again.
  for (let loads = random.chance(0.2) ? 2 : 1; loads > 0; loads -= 1) {
    visit.open('/thank-you');
    visit.log({ type: 'action', name: 'purchase', actionType: 'purchase', ...order });
  }
  return order;
}

/** A visit to the shop, which may end in an order. */
export function shop(visit: Visit, variant: Variant): Order | undefined {
  const { random } = visit;
  const cards = homePage(visit, variant);
  visit.open('/', random.pick(REFERRERS));
  const { seen, clicked } = scroll(visit, cards);
  const basket: Product[] = [];
  for (const { product, item } of clicked) {
    visit.open(`/product/${product.id}`);
    visit.wait(15_000);
    if (!random.chance(0.3)) continue;
    visit.log({ type: 'action', name: 'add-to-cart', actionType: 'add-to-cart', ...item });
    basket.push(product);
  }
  if (clicked.length > 0 && random.chance(0.2)) {
    // Going back shows the same placements again, which billing counts as repeats.
    visit.open('/');
    scroll(visit, cards);
  }
  if (basket.length === 0 && random.chance(0.04)) basket.push(random.pick(seen));
  return basket.length > 0 && random.chance(0.6) ? checkOut(visit, basket) : undefined;
}
