import type { Setup } from '../protocol/reports.js';
import type { Client } from './client.js';
import { type Filter, filtersIn } from './filters.js';

/** Who is looking, and what they may see. */
export interface Viewer {
  isAdmin: boolean;
  /** A read token's own filters, which always apply. */
  bounds: Filter[];
  /** A read token's site. */
  site?: string;
  expiresAt?: number;
  setup: Pick<Setup, 'apiKeys' | 'hasEvents' | 'imports'>;
  /** On the collector's clock. */
  now: number;
}

/** The set-up is the admin's to read. */
const READER_SETUP = { apiKeys: [], hasEvents: true, imports: [] };

export async function loadViewer(client: Client): Promise<Viewer> {
  const { role, apiKey, filter, expiresAt, now } = await client.scope();
  const isAdmin = role === 'admin';
  const setup = isAdmin ? await client.setup() : READER_SETUP;
  return { isAdmin, bounds: filtersIn({ filter }), site: apiKey, expiresAt, setup, now };
}
