import { type Context, Hono } from 'hono';
import * as v from 'valibot';
import { MAX_BODY_BYTES } from '../../protocol/limits.js';
import { ROUTES, type Setup } from '../../protocol/reports.js';
import { takeBackup } from '../backup/take.js';
import { listImports } from '../connect/items.js';
import { MAY_BE_EMPTY, oneOf, parseQuery } from '../parameters.js';
import { deleteSegment, listSegments, saveSegment } from '../profiles/segments.js';
import { eventsOfUser } from '../profiles/user-data.js';
import { exportNdjson } from '../reports/events.js';
import { ON_EVERY_REPORT, OWN_PARAMETERS } from '../reports/query.js';
import { requireKnownSite } from '../sites.js';
import { eraseEvents } from '../store/delete.js';
import { allOf, ifGiven, type Sql, sql } from '../store/sql.js';
import { parseJson } from '../validate.js';
import { readBody, textOf } from './body.js';
import type { Env, Services } from './context.js';
import { createDownloadPlaces, downloadHeaders, reply } from './replies.js';
import { reportRoutes } from './report-routes.js';

/** An empty key is kept so that it can be refused: an unset variable must not widen a change to every site. */
const SITE_QUERY = v.object({ apiKey: MAY_BE_EMPTY, format: v.optional(oneOf('json')) });
/** A program may send one query string to every route that it reads, and no range bears on these answers. */
const SITE_READING_QUERY = v.object({ ...ON_EVERY_REPORT, ...OWN_PARAMETERS, ...SITE_QUERY.entries });
const USER_QUERY = v.object({
  ...SITE_QUERY.entries,
  format: v.optional(oneOf('ndjson')),
  userId: v.optional(v.string()),
  anonUserId: v.optional(v.string()),
});

/** `guard.ts` says who may call each. */
export function adminRoutes(services: Services): Hono<Env> {
  const { settings, store } = services;
  const takePlace = createDownloadPlaces();

  async function siteOf(c: Context<Env>): Promise<string | undefined> {
    const { apiKey } = parseQuery(c.req.method === 'GET' ? SITE_READING_QUERY : SITE_QUERY, c.req.queries());
    await requireKnownSite(store, settings, apiKey);
    return apiKey;
  }

  async function userEventsOf(c: Context<Env>): Promise<Sql[]> {
    const person = parseQuery(USER_QUERY, c.req.queries());
    await requireKnownSite(store, settings, person.apiKey);
    return eventsOfUser(store, person);
  }

  return new Hono<Env>()
    .route('/', reportRoutes(services, takePlace))
    .get(ROUTES.setup, async (c) => {
      const apiKey = await siteOf(c);
      const onSite = allOf(ifGiven(sql`api_key =`, apiKey));
      return c.json<Setup>({
        apiKeys: [...settings.apiKeys.keys()],
        store: store.engine,
        hasEvents: (await store.query(sql`SELECT seq FROM events WHERE ${onSite} LIMIT 1`)).length > 0,
        imports: await listImports(store, apiKey),
      });
    })
    .get('/v1/segments', async (c) => c.json({ segments: await listSegments(store, await siteOf(c)) }))
    .put('/v1/segments/:name', async (c) => {
      const definition = parseJson(textOf(await readBody(c.env.incoming, MAX_BODY_BYTES)));
      return c.json(await saveSegment(store, c.req.param('name'), definition, await siteOf(c)));
    })
    .delete('/v1/segments/:name', async (c) => {
      await deleteSegment(store, c.req.param('name'), await siteOf(c));
      return c.body(null, 204);
    })
    .get('/v1/user-data', async (c) => {
      const conditions = await userEventsOf(c);
      await takePlace(c);
      return reply(c, exportNdjson(store, ...conditions), downloadHeaders('user-data', 'ndjson'));
    })
    .delete('/v1/user-data', async (c) => {
      let deleted = 0;
      for (const where of await userEventsOf(c)) deleted += await eraseEvents(store, where);
      return c.json({ deleted });
    })
    .get('/v1/backup', async (c) => {
      parseQuery(v.object({}), c.req.queries());
      await takePlace(c);
      return reply(c, await takeBackup(store, settings.dataDir), downloadHeaders('seenkit', 'backup'));
    });
}
