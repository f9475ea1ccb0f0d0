import { createHash, timingSafeEqual } from 'node:crypto';
import type { Context } from 'hono';
import { Refusal } from '../errors.js';
import type { Settings } from '../settings.js';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Compares digests, so that the time taken reveals neither the secret nor its length. */
export const isSameSecret = (given: string, expected: string): boolean =>
  timingSafeEqual(digest(given), digest(expected));

export function requireAdmin(c: Context, { adminToken }: Settings): void {
  const [, token] = /^Bearer +(.+)$/i.exec(c.req.header('authorization') ?? '') ?? [];
  if (!token || !isSameSecret(token, adminToken)) {
    throw new Refusal('This route needs the admin token, as "Authorization: Bearer TOKEN".', 401);
  }
}

function matchesOrigin(origin: string, allowed: string): boolean {
  const [scheme = '', domain] = allowed.split('*');
  return domain === undefined ? origin === allowed : origin.startsWith(scheme) && origin.endsWith(domain);
}

/** A request with no `Origin` does not come from another site's page, so the list of origins is not for it. */
export function requireApiKey(c: Context, { apiKeys }: Settings, apiKey: string): void {
  const origins = apiKeys.get(apiKey);
  if (!origins) throw new Refusal('Unknown API key.', 401);
  const origin = c.req.header('origin');
  if (origin && origins.length > 0 && !origins.some((allowed) => matchesOrigin(origin, allowed))) {
    throw new Refusal('This origin may not use this API key.', 403);
  }
}
