import type { HttpBindings } from '@hono/node-server';
import type { Ingest } from '../ingest/ingest.js';
import type { Settings } from '../settings.js';
import type { Store } from '../store/store.js';
import type { Tallies } from '../tallies.js';

export type Env = { Bindings: HttpBindings };

export interface Services {
  settings: Settings;
  store: Store;
  tallies: Tallies;
  ingest: Ingest;
}
