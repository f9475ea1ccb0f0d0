import { randomBytes } from 'node:crypto';
import { Hono } from 'hono';
import { findProduct } from '../catalogue.js';
import { feedPage, rankPicks, VARIANTS } from '../ranking.js';
import { drawProduct } from './art.js';
import type { Collector } from './collector.js';

const randomHex = (bytes: number): string => randomBytes(bytes).toString('hex');
const newId = (): string => randomHex(6);

/** The demo shop's own back end. */
export function createShopApi(collector: Collector): Hono {
  return new Hono()
    .basePath('/api')
    .use(async (context, next) => {
      // A traced back end answers like this, and the network plugin picks the trace id up.
      context.header('Server-Timing', `traceparent;desc="00-${randomHex(16)}-${randomHex(8)}-01"`);
      await next();
    })
    .get('/picks/:variant', (context) => {
      const variant = VARIANTS.find((name) => name === context.req.param('variant'));
      return variant ? context.json(rankPicks(variant, newId)) : context.notFound();
    })
    .get('/feed/:page{\\d{1,6}}', (context) =>
      context.json(feedPage(Number(context.req.param('page')), newId)),
    )
    .get('/art/:id', (context) => {
      const product = findProduct(context.req.param('id'));
      if (!product) return context.notFound();
      return context.body(drawProduct(product), 200, { 'Content-Type': 'image/svg+xml' });
    })
    .post('/orders', (context) => context.json({ orderId: randomHex(4) }, 201))
    .get('/report', (context) =>
      collector.report('content').then(
        (rows) => context.json(rows.filter((row) => row.impressions > 0)),
        (error: Error) => context.text(error.message, 502),
      ),
    );
}
