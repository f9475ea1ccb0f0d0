import type { SeenEvent } from '../protocol/events.js';
import { createId } from '../protocol/ids.js';
import type { QueueLimits } from './types.js';

/**
 * A queued event's key holds all that the limits need, so the queue can be surveyed without reading any event.
 * Keys sort by id, which is by age. A `dropped` event's key also holds its reason and count.
 */
export type RowKey = [id: string, type: string, time: number, bytes: number, reason?: string, count?: number];

export type Row = [key: RowKey, json: string];

export type Discard = [key: RowKey, reason: string];

/** In a long outage, `dropped` events past this many are merged, so that they cannot fill the disk either. */
const MAX_DROP_REPORTS = 20;

const encoder = new TextEncoder();

export function toRow(event: SeenEvent): Row {
  const json = JSON.stringify(event);
  const key: RowKey = [event.id, event.type, event.time, encoder.encode(json).length];
  if (event.type === 'dropped') key.push(event.reason, event.count);
  return [key, json];
}

export const droppedEvent = (reason: string, count: number): SeenEvent => ({
  id: createId(),
  type: 'dropped',
  time: Date.now(),
  reason,
  count,
});

/** Whether stored data is usable as an event. */
export const isEvent = (value: unknown): value is SeenEvent =>
  typeof (value as SeenEvent)?.id === 'string' &&
  typeof (value as SeenEvent).type === 'string' &&
  (value as SeenEvent).time > 0;

export const actionsFirst = (typeA: string, typeB: string): number =>
  +(typeB === 'action') - +(typeA === 'action');

/** What must go for the queue to fit its limits. `keys` is oldest first. */
export function overLimits(keys: RowKey[], limits: QueueLimits, now: number): Discard[] {
  const discards: Discard[] = [];
  let count = 0;
  let bytes = 0;
  let reports = 0;
  const byWorth = limits.overflow === 'drop-newest' ? [...keys] : [...keys].reverse();
  for (const key of byWorth.sort((a, b) => actionsFirst(a[1], b[1]))) {
    const [, type, time, size] = key;
    if (!(size > 0)) discards.push([key, 'corrupt']);
    else if (type === 'dropped') continue;
    else if (now - time > limits.maxQueueAge) discards.push([key, 'expired']);
    else if (count >= limits.maxQueueEvents || bytes + size > limits.maxQueueBytes)
      discards.push([key, 'overflow']);
    else {
      count++;
      bytes += size;
    }
  }
  for (const key of keys) {
    if (discards[0] && key[1] === 'dropped' && ++reports > MAX_DROP_REPORTS)
      discards.push([key, key[4] as string]);
  }
  return discards;
}

/** One `dropped` event for each reason. A merged report passes its count on. */
export function reportsFor(discards: Discard[]): SeenEvent[] {
  const counts = new Map<string, number>();
  for (const [key, reason] of discards)
    counts.set(reason, (counts.get(reason) ?? 0) + (reason === key[4] ? (key[5] as number) : 1));
  return [...counts].map(([reason, count]) => droppedEvent(reason, count));
}
