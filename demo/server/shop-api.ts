import { randomBytes } from 'node:crypto';
import { Hono } from 'hono';
import { findProduct, productsFrom } from '../catalogue.js';
import { drawProduct } from './art.js';
import type { Collector } from './collector.js';

const FIRST_FEED_PRODUCT = 14;
const PAGE_SIZE = 12;

const randomHex = (bytes: number): string => randomBytes(bytes).toString('hex');

/** The demo shop's own back end. */
export function createShopApi(collector: Collector): Hono {
  return new Hono()
    .basePath('/api')
    .use(async (context, next) => {
      // A traced back end answers like this, and the network plugin picks the trace id up.
      context.header('Server-Timing', `traceparent;desc="00-${randomHex(16)}-${randomHex(8)}-01"`);
      await next();
    })
    .get('/feed/:page{\\d{1,6}}', (context) => {
      const first = FIRST_FEED_PRODUCT + Number(context.req.param('page')) * PAGE_SIZE;
      const products = productsFrom(first, PAGE_SIZE);
      return context.json(products.map((product) => ({ ...product, insertionId: `ins-${randomHex(6)}` })));
    })
    .get('/art/:id', (context) => {
      const product = findProduct(context.req.param('id'));
      if (!product) return context.notFound();
      return context.body(drawProduct(product), 200, { 'Content-Type': 'image/svg+xml' });
    })
    .post('/orders', (context) => context.json({ orderId: randomHex(4) }, 201))
    .get('/report', (context) =>
      collector.contentReport().then(
        (rows) => context.json(rows.filter((row) => row.impressions > 0)),
        (error: Error) => context.text(error.message, 502),
      ),
    );
}
