import type { SeenEvent } from '../protocol/events.js';
import { identityOf } from '../protocol/identity.js';
import { deriveId } from '../protocol/ids.js';
import type { Snapshot } from './types.js';

/** The impressions for what a snapshot holds and the one before it did not. */
export function diff({ contents, previous, ...envelope }: Snapshot): SeenEvent[] {
  const known = new Set(previous.map(identityOf));
  return contents.flatMap((item, index): SeenEvent[] => {
    const identity = identityOf(item);
    if (known.has(identity)) return [];
    known.add(identity);
    const properties = (envelope.properties || item.properties) && {
      ...envelope.properties,
      ...item.properties,
    };
    return [
      {
        ...envelope,
        ...item,
        id: deriveId(envelope.id, index),
        type: 'impression',
        trigger: 'manual',
        properties,
      },
    ];
  });
}
