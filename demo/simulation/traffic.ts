import { DAY_MS, HOUR_MS } from '../../src/collector/time.js';
import type { BatchContext, SeenEvent } from '../../src/protocol/events.js';
import { cycle } from '../catalogue.js';
import { VARIANTS } from '../ranking.js';
import { monitor } from './monitoring.js';
import { createRandom, type Random } from './random.js';
import { type Order, shop } from './shopping.js';
import { Visit } from './visit.js';

/** No batch arrives later than this after the hour of its visit. */
const LONGEST_DELAY_MS = 6 * DAY_MS;
/** On any day, this holds a whole month that ended two days ago or more, and the 30 days before the last 30. */
const HISTORY_MS = 65 * DAY_MS;

const VISITOR_COUNT = 4000;
const VISITS_BY_TIME_OF_DAY = [2, 2, 2, 2, 2, 3, 2, 2];

const WEBKIT = 'AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0';
const BLINK = 'AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0';
const BROWSERS = [
  `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${BLINK} Safari/537.36`,
  `Mozilla/5.0 (Linux; Android 10; K) ${BLINK} Mobile Safari/537.36`,
  `Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) ${WEBKIT} Mobile/15E148 Safari/604.1`,
  `Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) ${WEBKIT} Safari/605.1.15`,
  `Mozilla/5.0 (iPad; CPU OS 18_0 like Mac OS X) ${WEBKIT} Mobile/15E148 Safari/604.1`,
  `Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) ${WEBKIT} Mobile/15E148 Safari/604.1`,
  'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0',
];
const CRAWLER = 'Mozilla/5.0 (compatible; ExampleBot/1.0; +https://crawler.example/)';
const LANGUAGES = ['en', 'en', 'de', 'fr', 'nl'];

/** A batch, and how it reaches the collector. */
export interface Arrival {
  at: number;
  userAgent: string;
  /** Sent by the shop's server, with a `send` token. */
  vouched?: boolean;
  context: BatchContext;
  events: SeenEvent[];
}

const CONTEXT = { sdk: 'simulated', appName: 'simulated' };

function refund(random: Random, { orderId, cart }: Order, boughtAt: number): Arrival {
  const time = boughtAt + Math.round(random.between(1, 5) * DAY_MS);
  const name = 'refund-purchase';
  const lines = random.chance(0.5) ? cart.slice(0, 1) : undefined;
  return {
    at: time,
    userAgent: 'shop-server',
    vouched: true,
    context: CONTEXT,
    events: [{ id: random.id(), time, type: 'action', name, actionType: name, orderId, cart: lines }],
  };
}

function simulateVisit(random: Random, start: number): Arrival[] {
  const visitor = Math.floor(random.between(0, VISITOR_COUNT));
  const visit = new Visit(random, start, `visitor-${visitor}`);
  const order = shop(visit, cycle(VARIANTS, visitor));
  monitor(visit);
  visit.leave();
  // A browser that went offline sends what it kept when it is next on the site.
  const delayMs = random.chance(0.12) ? random.between(0, 5 * DAY_MS) : random.around(800);
  const arrival = {
    at: visit.time + Math.round(delayMs),
    userAgent: random.chance(0.05) ? CRAWLER : cycle(BROWSERS, visitor),
    context: { ...CONTEXT, language: cycle(LANGUAGES, visitor), internal: random.chance(0.03) || undefined },
    events: visit.events,
  };
  return order && random.chance(0.15) ? [arrival, refund(random, order, visit.time)] : [arrival];
}

/** The batches of the visits that begin in one hour, counted from 1970. An hour always gives the same ones. */
function simulateHour(hour: number): Arrival[] {
  const count = cycle(VISITS_BY_TIME_OF_DAY, Math.floor(hour / 3));
  return Array.from({ length: count }, (_, turn) => {
    const random = createRandom(`sim-${hour}-${turn}`);
    return simulateVisit(random, Math.floor((hour + random.between(turn, turn + 1) / count) * HOUR_MS));
  }).flat();
}

/** In the order of their arrival. `from` is included and `to` is not. */
export function arrivalsBetween(from: number, to: number): Arrival[] {
  const arrivals: Arrival[] = [];
  const firstVisit = Math.max(from - LONGEST_DELAY_MS, to - HISTORY_MS);
  for (let hour = Math.floor(firstVisit / HOUR_MS); hour * HOUR_MS < to; hour += 1) {
    arrivals.push(...simulateHour(hour).filter(({ at }) => at >= from && at < to));
  }
  return arrivals.sort((a, b) => a.at - b.at);
}
