import type { Gateway } from '../../e2e/support/gateway.js';
import type { StoredEvent } from './backend.js';
import type { Burst } from './tabs.js';

export interface Audit {
  stored: number;
  /** Sendings of an event after its first. */
  resent: number;
  lost: number;
  /** Rows for an event after its first, which a change of id would cause. */
  doubled: number;
  /** A line for each burst that lost events, and for each discard that the tracker reported. */
  clues: string[];
}

/** Sessions and views are stored too, but are not numbered. */
const isNumbered = ({ contentId }: { contentId?: string }): boolean => /^n\d+$/.test(contentId ?? '');

/** Compares what the pages were asked to log with what the database holds. */
export function audit(bursts: Burst[], rows: StoredEvent[], { requests }: Gateway): Audit {
  const numbered = rows.filter(isNumbered);
  const stored = new Set(numbered.map(({ contentId }) => contentId));
  const sendings = requests.flatMap(({ events }) =>
    events.filter(isNumbered).map(({ contentId }) => contentId),
  );
  const clues = rows
    .filter(({ type }) => type === 'dropped')
    .map(({ count, reason }) => `The tracker dropped ${count}: ${reason}`);
  let lost = 0;
  for (const burst of bursts) {
    let missing = 0;
    for (let offset = 0; offset < burst.count; offset++)
      if (!stored.has(`n${burst.first + offset}`)) missing++;
    if (missing) clues.push(`Lost ${missing} of ${JSON.stringify(burst)}`);
    lost += missing;
  }
  return {
    stored: stored.size,
    resent: sendings.length - new Set(sendings).size,
    lost,
    doubled: numbered.length - stored.size,
    clues,
  };
}
