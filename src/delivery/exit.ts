import { createId } from '../host/ids.js';
import { type Cell, createCell, localKeys, localShelf } from '../host/storage.js';
import { encodeBatch, fitting, post, toRow } from '../pipeline/index.js';
import type { Reply } from '../pipeline/request.js';
import type { Destination } from '../pipeline/types.js';
import { byId } from '../protocol/ids.js';
import { byWorth } from '../protocol/worth.js';
import { type Backup, packBackup, unpackBackup } from './backup.js';
import { type Entry, eventOf, type Outbox } from './outbox.js';

/** Half of the 64 KiB of keepalive requests that a page may have open, which the site needs too. */
const KEEPALIVE_BYTES = 32_000;

/** No more events than this could fit in that. */
const MAX_EXIT_EVENTS = 300;

/** About the size of a batch with no events. */
const ENVELOPE_BYTES = 300;

/** A fifth of the usual localStorage quota, which the site needs too. */
const BACKUP_LENGTH = 1_000_000;

/** All that happens, synchronously, when a page may be about to die: the worker cannot be waited for. */
export interface Exit {
  /** Sends what fits, actions first. */
  send(destination: Destination): void;
  /** Writes what IndexedDB does not have yet to synchronous storage. */
  backUp(): void;
  /** Takes over the backups of earlier pages, the first time that it is called. */
  recover(): void;
  /** Removes this page's backup once it holds nothing that is still at risk. */
  tidy(): void;
}

export function createExit(
  prefix: string,
  outbox: Outbox,
  onReply: (reply: Reply, ids: string[]) => void,
): Exit {
  let backup: Cell<Backup> | undefined;
  let bytesInFlight = 0;
  let hasRecovered = false;

  function backUp(): void {
    const atRisk = outbox.entries().filter(({ isStored }) => !isStored);
    if (atRisk.length === 0) return;
    // Always a new key: another tab may be removing the last one, which it has just taken over.
    backup?.set();
    backup = createCell(localShelf(prefix + createId()));
    const events = atRisk.map(eventOf);
    // Nearly full storage may still take a smaller backup.
    for (let maxLength = BACKUP_LENGTH; maxLength > 100; maxLength /= 4) {
      if (!backup.set(packBackup(events, maxLength))) continue;
      for (const entry of atRisk) entry.isBackedUp = true;
      return;
    }
  }

  async function send(destination: Destination): Promise<void> {
    const candidates = outbox
      .entries()
      .filter(({ isLeaving }) => !isLeaving)
      .sort((first, second) => byWorth(first.job, second.job))
      .slice(0, MAX_EXIT_EVENTS)
      .map((entry: Entry) => ({ ...toRow(eventOf(entry)), entry }));
    const rows = fitting(candidates, KEEPALIVE_BYTES - ENVELOPE_BYTES - bytesInFlight).sort(byId);
    if (rows.length === 0) return;
    const bytes = rows.reduce((total, row) => total + row.bytes, ENVELOPE_BYTES);
    bytesInFlight += bytes;
    for (const { entry } of rows) entry.isLeaving = true;
    // Only a reply is an acknowledgement. A page that is gone gets none, and the next one sends these again.
    const reply = await post(destination, encodeBatch(destination, rows), true);
    bytesInFlight -= bytes;
    for (const { entry } of rows) entry.isLeaving = false;
    onReply(
      reply,
      rows.map(({ id }) => id),
    );
  }

  return {
    send,
    backUp,
    recover() {
      if (hasRecovered) return;
      hasRecovered = true;
      const earlier = localKeys(prefix).map((key) => createCell<Backup>(localShelf(key)));
      for (const cell of earlier) {
        for (const event of unpackBackup(cell.get())) outbox.add(event);
        // Removed first, so that full storage has room for the copy. Both happen in this one task.
        cell.set();
      }
      if (earlier.length > 0) backUp();
    },
    tidy() {
      if (!backup || outbox.entries().some(({ isBackedUp, isStored }) => isBackedUp && !isStored)) return;
      backup.set();
      backup = undefined;
    },
  };
}
