import type { BatchContext, Envelope, ItemFields, Properties, SeenEvent } from '../protocol/events.js';

/** Changes whenever the messages between page and worker do, because a self-hosted worker can be out of date. */
export const LINK_VERSION = 1;

export type SnapshotItem = ItemFields & { properties?: Properties };

/** One manual collection call. It carries the call before it, so any thread can diff it without state. */
export interface Snapshot extends Envelope {
  type: 'snapshot';
  contents: SnapshotItem[];
  previous: SnapshotItem[];
  properties?: Properties;
}

export type Job = SeenEvent | Snapshot;

export interface Destination {
  endpoint: string;
  apiKey?: string;
  headers?: Record<string, string>;
  requestTimeout: number;
  context: BatchContext;
}

export interface QueueLimits {
  maxQueueEvents: number;
  maxQueueBytes: number;
  maxQueueAge: number;
  overflow: 'drop-oldest' | 'drop-newest';
}

export interface PipelineConfig extends Destination, QueueLimits {
  linkVersion: number;
  database: string;
  flushInterval: number;
  maxAttempts?: number;
  paused: boolean;
}

/** Why the sender is waiting: its own back-off, the endpoint's `Retry-After`, or a 401 or 403. */
export type Hold = 'backoff' | 'server' | 'auth';

/** What the pipeline tells the page. */
export interface Report {
  /** The events of each snapshot. */
  diffs?: [snapshotId: string, events: SeenEvent[]][];
  /** `dropped` events that the queue made. */
  created?: SeenEvent[];
  /** Ids that are now in IndexedDB. */
  stored?: string[];
  /** Ids that need no more sending. */
  done?: string[];
  queued?: number;
  request?: { events: number; bytes: number; status: number; prepareMs: number; durationMs: number };
  /** With `request`: whether the endpoint asked for a pause. */
  refusing?: boolean;
}

export interface Pipeline {
  /** Takes the current settings and new jobs, forgets what the page delivered itself, and lifts a hold. */
  accept(config: PipelineConfig, jobs: Job[], delivered: string[], lift?: Hold): void;
  /** Resolves with how many events were acknowledged, and how many are left. */
  flush(): Promise<{ sent: number; remaining: number }>;
  close(): void;
}
